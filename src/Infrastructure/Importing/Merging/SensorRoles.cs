using System.Text.Json;
using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Tables;

namespace Wallflux.Infrastructure.Importing.Merging;

/// <summary>A sensor in a role, and how to read it.</summary>
internal sealed record RoleSource(ChannelRole Role, Sensor Sensor, ChannelMapping Mapping);

/// <summary>Gives out roles across the columns of all files.</summary>
internal sealed class SensorRoles
{
    private readonly IReadOnlyList<LoggerFile> files;
    private readonly Dictionary<ReadingColumn, int> places = [];

    public SensorRoles(IReadOnlyList<LoggerFile> files, CancellationToken cancellation)
    {
        this.files = files;
        Sensors = Sensor.Identify(files, cancellation);
        foreach (var column in files.SelectMany(file => file.Columns))
            places[column] = column.Index;
    }

    public IReadOnlyList<Sensor> Sensors { get; }

    /// <summary>After a refusal: the channels that it proposed.</summary>
    public IReadOnlyDictionary<ChannelRole, ChannelMapping> Proposal { get; private set; } = new Dictionary<ChannelRole, ChannelMapping>();

    private IEnumerable<IGrouping<string, Sensor>> Namesakes =>
        Sensors.GroupBy(sensor => sensor.Heading).Where(group => group.Any(sensor => !ReferenceEquals(sensor.First.File, group.First().First.File)));

    public List<RoleSource> Assign(ImportOptions options, List<Warning> warnings)
    {
        List<RoleSource> stated =
        [
            .. options.Channels.Select(pair => new RoleSource(pair.Key, Find(pair.Key, pair.Value), pair.Value)),
            .. files.SelectMany(file => file.Correction.Channels, (file, pair) => new RoleSource(pair.Key, file.Origin.Attribute(warnings, _ => FindIn(file, pair.Key, pair.Value)), pair.Value)),
        ];
        var leading = stated.DistinctBy(source => source.Role).ToDictionary(source => source.Role);
        var following = stated.Where(source => leading[source.Role].Sensor != source.Sensor).DistinctBy(source => (source.Role, source.Sensor)).ToList();
        if (following.Find(source => stated.Exists(other => other.Sensor == source.Sensor && other.Role != source.Role)) is { } twice)
            throw new ImportException("columnUsedTwice", $"Column {Place.Quote(twice.Sensor.Column.Name)} is given two roles. Give each role its own column.");
        following.ForEach(source => RefuseRival(source, stated));

        var assigned = AssignTo([.. Sensors.Except(following.Select(source => source.Sensor))], leading, warnings);
        List<RoleSource> sources = [.. assigned.Select(pair => leading.GetValueOrDefault(pair.Key) ?? new(pair.Key, SensorOf(pair.Value.Column), pair.Value.Mapping)), .. following];
        foreach (var group in Namesakes.Where(group => group.Except(sources.Select(source => source.Sensor)).Any()))
            warnings.Add(new("sameHeading", $"{Rivalry(group)} Not all of them were used: set channels.ROLE.file to choose, or files[].channels to join them."));
        return sources;
    }

    /// <summary>The mapping that names a sensor and no other.</summary>
    public ChannelMapping Name(Sensor sensor, ChannelMapping? mapping = null)
    {
        var (file, column) = sensor.First;
        var heading = file.Columns.Count(other => other.Name == column.Name) > 1 ? $"column {places[column] + 1}" : column.Name;
        var needsFile = files.Count > 1 && (heading != column.Name || Namesakes.Any(group => group.Key == sensor.Heading));
        var nameIsUnique = files.Count(other => other.Origin.Matches(file.Origin.Name)) == 1;
        return (mapping ?? new(heading)) with { Column = heading, File = !needsFile ? null : nameIsUnique ? file.Origin.Name : file.Origin.Reference };
    }

    // Headings may repeat between files, so for the time of the assignment each sensor has a place of its own to be named by.
    private Dictionary<ChannelRole, AssignedColumn> AssignTo(List<Sensor> sensors, Dictionary<ChannelRole, RoleSource> stated, List<Warning> warnings)
    {
        var columns = sensors.ConvertAll(sensor => sensor.Column);
        var conventions = files.SelectMany(file => file.Hints.Roles).DistinctBy(pair => pair.Key).ToDictionary();
        for (var place = 0; files.Count > 1 && place < columns.Count; place++)
            columns[place].Index = ImportLimits.MaxColumns + place;
        var mappings = stated.ToDictionary(
            pair => pair.Key, pair => files.Count == 1 ? pair.Value.Mapping : pair.Value.Mapping with { Column = $"column {pair.Value.Sensor.Column.Index + 1}" });
        try
        {
            return RoleAssignment.Assign(columns, mappings, conventions, warnings);
        }
        catch (ImportException fault) when (fault.Extensions.GetValueOrDefault("channels") is Dictionary<string, Dictionary<string, string>> proposed)
        {
            Proposal = proposed.ToDictionary(pair => Enum.Parse<ChannelRole>(pair.Key, ignoreCase: true), pair =>
                Name(SensorOf(RoleAssignment.Match(columns, default, pair.Value["column"]))));
            if (files.Count == 1)
                throw;
            var channels = Proposal.ToDictionary(pair => pair.Key.Key(), pair => pair.Value);
            var cause = string.Join(' ', Namesakes.Select(Rivalry).Append("The headings do not settle which column has which role."));
            throw Refusal(fault.Code, $"{cause} Check this proposal, and send it in the spec: {JsonSerializer.Serialize(new { channels }, RoleAssignment.Readable)}", channels);
        }
        finally
        {
            columns.ForEach(column => column.Index = places[column]);
        }
    }

    // Readings that are converted differently can be compared only later, when the downloads are joined.
    private void RefuseRival(RoleSource source, List<RoleSource> stated)
    {
        bool IsComparable(RoleSource other) => other.Mapping with { Column = "", File = null } == source.Mapping with { Column = "", File = null };
        if (stated.Find(other => other.Role == source.Role && other.Sensor != source.Sensor && IsComparable(other) && other.Sensor.Contradicts(source.Sensor)) is { } rival)
        {
            throw Refusal("differentReadings", $"{Place.Quote(rival.Sensor.Column.Name)} of {rival.Sensor.First.File.Origin} and {Place.Quote(source.Sensor.Column.Name)} of "
                + $"{source.Sensor.First.File.Origin} give different readings for the same times, so they cannot both be {source.Role.Key()}. "
                + "Give one another role under channels, or correct its clock under files.");
        }
    }

    private Sensor Find(ChannelRole role, ChannelMapping mapping)
    {
        var named = files.Where(file => mapping.File is null || file.Origin.Matches(mapping.File)).ToList();
        if (named.Count == 1)
            return named[0].Origin.Attribute([], _ => FindIn(named[0], role, mapping));
        var candidates = Sensors.Where(sensor => sensor.Parts.Any(part => named.Contains(part.File))).ToList();
        var found = SensorOf(RoleAssignment.Match([.. candidates.Select(sensor => sensor.Column).DistinctBy(column => column.Name)], role, mapping.Column));
        var rivals = candidates.FindAll(sensor => sensor.Column.Name == found.Column.Name || (sensor.Heading == found.Heading && !ReferenceEquals(sensor.First.File, found.First.File)));
        return rivals.Count == 1 ? found : throw Refusal("ambiguousColumn", $"{Rivalry(rivals)} Set channels.{role.Key()}.file to the name or position of the file to use.");
    }

    private Sensor FindIn(LoggerFile file, ChannelRole role, ChannelMapping mapping) => SensorOf(RoleAssignment.Match(file.Columns, role, mapping.Column));

    private Sensor SensorOf(ReadingColumn column) => Sensors.First(sensor => sensor.Parts.Any(part => part.Column == column));

    private static string Rivalry(IEnumerable<Sensor> sensors) =>
        $"The heading {Place.Quote(sensors.First().Column.Name)} stands for different sensors in {string.Join(" and ", sensors.Select(sensor => sensor.First.File.Origin))}, whose readings do not continue each other.";

    private ImportException Refusal(string code, string message, Dictionary<string, ChannelMapping>? channels = null)
    {
        var extensions = new Dictionary<string, object?> { ["columns"] = Sensors.Select(sensor => sensor.Describe(null)).ToArray() };
        if (channels is not null)
            extensions["channels"] = channels;
        return new(code, message) { Extensions = extensions };
    }
}
