using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Formats;
using Wallflux.Infrastructure.Importing.LongTables;
using Wallflux.Infrastructure.Importing.Merging;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;
using Wallflux.Infrastructure.Importing.Unpacking;

namespace Wallflux.Infrastructure.Importing;

/// <summary>Turns logger exports into a record: bytes, text, table, timed columns, channels, record.</summary>
public static class Importer
{
    // The first reader that recognises a file reads it, so the general one comes last.
    private static readonly IFormatReader[] Readers =
    [
        new JsonSamplesReader(),
        new TrsysReader(), new Toa5Reader(), new MixedArrayReader(), new GreenTegReader(), new HoboReader(), new LabViewReader(),
        new GraphtecReader(), new HiokiReader(), new BenchLinkReader(), new TinytagReader(), new PicoLogReader(),
        new DelimitedReader(),
    ];

    /// <exception cref="ImportException">The files cannot be read safely.</exception>
    public static ImportedRecord Import(IReadOnlyList<UploadedFile> files, ImportOptions options, CancellationToken cancellation)
    {
        var warnings = new List<Warning>();
        var read = ReadAll(files, options, warnings, cancellation);
        var roles = new SensorRoles(read, cancellation);
        return BuildRecord(read, roles, roles.Assign(options, warnings), options, warnings);
    }

    /// <summary>Reads files as <see cref="Import"/> would. What would stop it over roles or units is only a warning here.</summary>
    /// <param name="points">The most points in each column's series; null for no series.</param>
    /// <exception cref="ImportException">The files' tables or times cannot be read safely.</exception>
    public static ImportPreview Preview(IReadOnlyList<UploadedFile> files, ImportOptions options, int? points, CancellationToken cancellation)
    {
        var warnings = new List<Warning>();
        var read = ReadAll(files, options, warnings, cancellation);
        var roles = new SensorRoles(read, cancellation);
        List<RoleSource> sources = [];
        WallRecord grid;
        try
        {
            sources = roles.Assign(options, warnings);
            var imported = BuildRecord(read, roles, sources, options, warnings);
            (grid, warnings) = (imported.Record, [.. imported.Warnings]);

            // The review may have found air where a surface was assumed.
            var settled = roles.Sensors.Zip(imported.Columns).ToDictionary();
            sources = sources.ConvertAll(source => source with { Role = settled[source.Sensor].Role ?? source.Role });
        }
        catch (ImportException fault) when (!fault.TooLarge)
        {
            warnings.Add(new(fault.Code, fault.Message));
            grid = FileMerger.Grid(roles.Sensors, read, warnings);
        }

        var channels = sources.Count == 0 ? roles.Proposal
            : sources.DistinctBy(source => source.Role).ToDictionary(source => source.Role, source => roles.Name(source.Sensor, source.Mapping));
        var rows = roles.Sensors.All(sensor => sensor.Parts.Count == read.Count) ? read.SelectMany(file => file.Timeline.Ticks).Distinct().Count() : grid.Count;
        var series = points is { } most ? Thinning.Thin(roles.Sensors, grid, most) : null;
        return new(FormatOf(read), rows, grid.Start, grid.End, grid.StepSeconds, Describe(roles, sources), [.. warnings.Distinct()], channels, series)
        {
            Mappings = [.. roles.Sensors.Select(sensor => roles.Name(sensor, sources.Find(source => source.Sensor == sensor)?.Mapping))],
        };
    }

    /// <summary>Whether the text is an IANA zone, such as Europe/Paris, or a fixed offset, such as +01:00.</summary>
    public static bool IsKnownTimeZone(string timeZone) => TimeZones.Find(timeZone) is not null;

    private static ImportedRecord BuildRecord(List<LoggerFile> files, SensorRoles roles, List<RoleSource> sources, ImportOptions options, List<Warning> warnings)
    {
        var record = FileMerger.Merge(files, sources, warnings);
        Gaps.Report(record, warnings);
        return RecordReview.Apply(new(record, FormatOf(files), Describe(roles, sources), [.. warnings.Distinct()]), options);
    }

    private static List<LoggerFile> ReadAll(IReadOnlyList<UploadedFile> uploads, ImportOptions options, List<Warning> warnings, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(uploads);
        ArgumentNullException.ThrowIfNull(options);
        if (uploads.Count == 0)
            throw new ImportException("noFile", "No file was sent. Attach the logger's export.");
        var opened = Containers.Open(uploads, warnings, cancellation)
            .SelectMany((members, index) => members.Select(member => (Index: index, Member: member))).ToList();

        var files = new List<LoggerFile>();
        foreach (var (index, member) in opened)
        {
            var origin = new FileOrigin(index + 1, uploads[index].Name, member.Name, opened.Count == 1);
            files.Add(origin.Attribute(warnings, own => ReadBeside(files, member, origin, options, own, cancellation)));
            ImportLimits.CheckSize(files.Sum(file => file.Timeline.Ticks.LongLength), files.Sum(file => file.Timeline.Ticks.LongLength * file.Columns.Count));
        }

        var references = options.Files.Select(file => file.File).Concat(options.Channels.Values.Select(channel => channel.File)).OfType<string>();
        return references.FirstOrDefault(reference => !files.Exists(file => file.Origin.Matches(reference))) is { } unknown
            ? throw new ImportException("unknownFile", $"The spec names the file {Place.Quote(unknown)}, which was not sent. Use the name or position of {string.Join(" or ", files.Select(file => file.Origin))}.")
            : files;
    }

    // A download of a single day cannot show its own date order. The possible dates lie weeks apart, so earlier files can.
    private static LoggerFile ReadBeside(List<LoggerFile> earlier, UploadedFile file, FileOrigin origin, ImportOptions options, List<Warning> warnings, CancellationToken cancellation)
    {
        try
        {
            return Read(file, origin, options, warnings, cancellation);
        }
        catch (ImportException fault) when (fault.Code == "ambiguousDateOrder" && earlier.Count > 0)
        {
            const long reach = 7 * TimeSpan.TicksPerDay;
            var near = Enum.GetValues<DateOrder>().Select(TryOrder).OfType<LoggerFile>()
                .Where(read => earlier.Exists(other => read.First <= other.Last + reach && other.First <= read.Last + reach)).DistinctBy(read => read.First);
            if (near.ToList() is not [{ Correction.DateOrder: var order }])
                throw;
            warnings.Add(new("dateOrderGuessed", $"The dates were read as {order.ToString()?.ToLowerInvariant()}, which alone puts them near the other files'. Set dateOrder to overrule this."));
            return Read(file, origin, options with { DateOrder = order }, warnings, cancellation);
        }

        LoggerFile? TryOrder(DateOrder order)
        {
            try
            {
                return Read(file, origin, options with { DateOrder = order }, [], cancellation);
            }
            catch (ImportException)
            {
                return null;
            }
        }
    }

    private static LoggerFile Read(UploadedFile file, FileOrigin origin, ImportOptions options, List<Warning> warnings, CancellationToken cancellation)
    {
        var correction = options.Files.Where(entry => origin.Matches(entry.File))
            .Aggregate(new FileCorrection(origin.Name, options.TimeZone, options.DateOrder) { Start = options.Start }, (earlier, later) => earlier.OverruledBy(later));
        var own = options with { TimeZone = correction.TimeZone, DateOrder = correction.DateOrder, Start = correction.Start };
        using var table = OpenTable(file, own, warnings, cancellation);
        var scanned = TableScanner.Scan(table, warnings, cancellation);
        var timeline = Timeline.Resolve(scanned, table, own, warnings);
        var offset = TimeSpan.FromSeconds(correction.ClockOffsetSeconds ?? 0).Ticks;
        foreach (ref var ticks in timeline.Ticks.AsSpan())
            ticks += offset;
        cancellation.ThrowIfCancellationRequested();
        return new(origin, table.Format, table.Hints, scanned.Columns, timeline, correction);
    }

    private static string FormatOf(List<LoggerFile> files) => string.Join('+', files.Select(file => file.Format).Distinct());

    private static ImportedColumn[] Describe(SensorRoles roles, List<RoleSource> sources) =>
        [.. roles.Sensors.Select(sensor => sensor.Describe(sources.Find(source => source.Sensor == sensor)?.Role))];

    private static Table OpenTable(UploadedFile file, ImportOptions options, List<Warning> warnings, CancellationToken cancellation)
    {
        var source = new SourceFile(file.Content);
        var reader = Readers.First(candidate => candidate.Recognises(source));
        return (reader is DelimitedReader ? LongTableReader.TryRead(source, options, warnings, cancellation) : null) ?? reader.Read(source, warnings);
    }
}
