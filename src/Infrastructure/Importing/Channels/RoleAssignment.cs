using System.Text.Encodings.Web;
using System.Text.Json;
using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Tables;

namespace Wallflux.Infrastructure.Importing.Channels;

internal sealed record AssignedColumn(ReadingColumn Column, ChannelMapping Mapping);

/// <summary>Gives columns their roles: from the spec first, then from their headings.</summary>
internal static class RoleAssignment
{
    // The message is plain text that users copy from, so headings keep their own characters.
    public static readonly JsonSerializerOptions Readable = new(JsonSerializerDefaults.Web) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    // A wall can be assessed from one role of each group.
    private static readonly (string Name, ChannelRole[] Roles)[] Minimum =
    [
        ("the heat flux", [ChannelRole.InteriorHeatFlux, ChannelRole.ExteriorHeatFlux, ChannelRole.AppliedHeatFlux]),
        ("the inside temperature", [ChannelRole.InteriorSurfaceTemperature, ChannelRole.InteriorAirTemperature]),
        ("the outside temperature", [ChannelRole.ExteriorSurfaceTemperature, ChannelRole.ExteriorAirTemperature]),
    ];

    public static Dictionary<ChannelRole, AssignedColumn> Assign(
        IReadOnlyList<ReadingColumn> columns, IReadOnlyDictionary<ChannelRole, ChannelMapping> stated, IReadOnlyDictionary<string, ChannelRole> conventions, List<Warning> warnings)
    {
        var assigned = stated.ToDictionary(pair => pair.Key, pair => new AssignedColumn(Match(columns, pair.Key, pair.Value.Column), pair.Value));
        if (assigned.GroupBy(pair => pair.Value.Column, pair => pair.Key.Key()).FirstOrDefault(roles => roles.Count() > 1) is { } shared)
            throw Refusal("columnUsedTwice", $"Column {Place.Quote(shared.Key.Name)} is given as {string.Join(" and ", shared)}. Give each role its own column.", columns);
        if (!Lacking(assigned).Any())
            return assigned;

        Guess(Unused(columns, assigned), assigned, conventions, warnings);
        var unused = Unused(columns, assigned).Where(column => column.HasReadings).ToList();
        if (stated.Count == 0 && Lacking(assigned).Any() && (unused.Count > 0 || assigned.Count == 0))
            throw AskForChannels(columns, unused, assigned);
        if (Lacking(assigned).Any())
            warnings.Add(new("roleMissing", $"No column gives {string.Join(" or ", Lacking(assigned).Select(group => group.Name))}. Name it under channels if it was logged."));
        if (unused.Count > 0)
            warnings.Add(new("columnsUnused", $"These columns have no role and were not used: {Names(unused)}. Name them under channels to use them."));
        return assigned;
    }

    private static IEnumerable<(string Name, ChannelRole[] Roles)> Lacking(Dictionary<ChannelRole, AssignedColumn> assigned) =>
        Minimum.Where(group => !group.Roles.Any(assigned.ContainsKey));

    private static List<ReadingColumn> Unused(IReadOnlyList<ReadingColumn> columns, Dictionary<ChannelRole, AssignedColumn> assigned) =>
        [.. columns.Except(assigned.Values.Select(entry => entry.Column))];

    public static ReadingColumn Match(IReadOnlyList<ReadingColumn> columns, ChannelRole role, string wanted)
    {
        var (simple, bare) = (RoleGuesser.Simplify(wanted), RoleGuesser.Simplify(HeadingUnits.Split(wanted).Name));
        Func<ReadingColumn, bool>[] tests =
        [
            column => column.Name == wanted,
            column => RoleGuesser.Simplify(column.Name) == simple,
            column => RoleGuesser.Simplify(column.BareName) == simple,
            column => RoleGuesser.Simplify(column.BareName) == bare,
            column => $"column{column.Index + 1}" == simple,
        ];
        return tests.Select(test => columns.Where(test).ToList()).FirstOrDefault(found => found.Count > 0) switch
        {
            [var only] => only,
            null => throw Refusal("columnNotFound", $"channels.{role.Key()} names the column {Place.Quote(wanted)}, which the file lacks. Its columns are {Names(columns)}.", columns),
            var several => throw Refusal("ambiguousColumn", $"channels.{role.Key()} names {Place.Quote(wanted)}, which fits {several.Count} columns. "
                + $"Name one by its place: {string.Join(" or ", several.Select(column => $"'column {column.Index + 1}'"))}.", columns),
        };
    }

    private static void Guess(List<ReadingColumn> free, Dictionary<ChannelRole, AssignedColumn> assigned, IReadOnlyDictionary<string, ChannelRole> conventions, List<Warning> warnings)
    {
        var guesses = (
            from column in free
            let guess = conventions.TryGetValue(column.Name, out var role) ? new(role, RoleGuesser.Certain) : RoleGuesser.Guess(column.BareName, QuantityOf(column))
            where guess is not null && (column.HasReadings || guess.Rank > 1)
            select (Column: column, Guess: guess)).ToList();

        // A temperature that says neither is air where the surface has its own column, or where all that do say are air.
        var said = guesses.Where(entry => entry.Guess.AirRole is null).Select(entry => entry.Guess.Role).Concat(assigned.Keys).ToHashSet();
        var onlyAir = said.Overlaps([ChannelRole.InteriorAirTemperature, ChannelRole.ExteriorAirTemperature])
            && !said.Overlaps([ChannelRole.InteriorSurfaceTemperature, ChannelRole.ExteriorSurfaceTemperature]);
        ChannelRole RoleOf(RoleGuess guess) => guess.AirRole is { } air && (said.Contains(guess.Role) || (onlyAir && !said.Contains(air))) ? air : guess.Role;

        foreach (var rivals in guesses.GroupBy(entry => RoleOf(entry.Guess)).Where(group => !assigned.ContainsKey(group.Key)))
        {
            if (rivals.GroupBy(entry => entry.Guess.Rank).MaxBy(group => group.Key)!.ToList() is not [var (column, guess)])
                continue;
            assigned[rivals.Key] = new(column, new(column.Name));
            var taken = guess.AirRole is null ? rivals.Key.Key() : Minimum.First(group => group.Roles.Contains(rivals.Key)).Name;
            warnings.Add(new("roleGuessed", $"Column {Place.Quote(column.Name)} was taken as {taken}. Set channels to overrule this."));
        }
    }

    private static Quantity? QuantityOf(ReadingColumn column) => column.Unit is { } unit ? Units.Find(unit)?.Quantity : null;

    private static ImportException AskForChannels(IReadOnlyList<ReadingColumn> columns, List<ReadingColumn> unused, Dictionary<ChannelRole, AssignedColumn> assigned)
    {
        var proposal = assigned.ToDictionary(pair => pair.Key, pair => pair.Value.Column);
        foreach (var (_, roles) in Lacking(assigned))
        {
            var best = unused.Except(proposal.Values).MaxBy(column => Likelihood(column, roles));
            if (best is not null)
                proposal[roles[0]] = best;
        }

        string Reference(ReadingColumn column) => columns.Count(other => other.Name == column.Name) > 1 ? $"column {column.Index + 1}" : column.Name;
        var channels = proposal.ToDictionary(pair => pair.Key.Key(), pair => new Dictionary<string, string> { ["column"] = Reference(pair.Value) });
        return Refusal(
            "channelsNeeded",
            $"The headings do not say which column is {string.Join(" or ", Lacking(assigned).Select(group => group.Name))}. The columns are {Names(columns)}. "
            + $"Check this proposal, and send it in the spec: {{\"channels\":{JsonSerializer.Serialize(channels, Readable)}}}",
            columns, channels);
    }

    // Only orders the proposal, which the user checks.
    private static int Likelihood(ReadingColumn column, ChannelRole[] roles)
    {
        var guess = RoleGuesser.Guess(column.BareName, QuantityOf(column));
        var isTemperature = guess?.Role.IsTemperature() ?? (QuantityOf(column) is { } quantity ? quantity == Quantity.Temperature : column.Name is ['T' or 't', ..]);
        return (guess is not null && roles.Contains(guess.Role) ? 2 : 0) + (isTemperature == roles[0].IsTemperature() ? 1 : 0);
    }

    private static string Names(IEnumerable<ReadingColumn> columns) => string.Join(", ", columns.Select(column => Place.Quote(column.Name)));

    private static ImportException Refusal(string code, string message, IReadOnlyList<ReadingColumn> columns, Dictionary<string, Dictionary<string, string>>? channels = null)
    {
        var extensions = new Dictionary<string, object?> { ["columns"] = columns.Select(column => column.Describe(null)).ToArray() };
        if (channels is not null)
            extensions["channels"] = channels;
        return new(code, message) { Extensions = extensions };
    }
}
