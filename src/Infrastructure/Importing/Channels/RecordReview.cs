using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Quality;
using Wallflux.Infrastructure.Importing.Tables;
using static Wallflux.Domain.Campaigns.ChannelRole;

namespace Wallflux.Infrastructure.Importing.Channels;

/// <summary>Settles what only the whole record can show: an unstated unit, faults, and air or surface.</summary>
internal static class RecordReview
{
    // No room is this warm in Celsius, and few are colder in Fahrenheit.
    private const double TooWarm = 45;

    public static ImportedRecord Apply(ImportedRecord imported, ImportOptions options)
    {
        var stated = options.Channels.Concat(options.Files.SelectMany(file => file.Channels));
        options = options with { Channels = stated.DistinctBy(pair => pair.Key).ToDictionary() };
        imported = SettleFahrenheit(imported, options);
        var (record, findings) = QualityChecks.Run(imported.Record, new()
        {
            Keep = options.Keep,
            Heated = options.Heated,
            Scaled = [.. options.Channels.Where(pair => pair.Value.Scale is not null).Select(pair => pair.Key)],
        });
        return SettleAirOrSurface(imported with { Record = record, Warnings = [.. imported.Warnings, .. findings] }, options);
    }

    private static ImportedRecord SettleFahrenheit(ImportedRecord imported, ImportOptions options)
    {
        const double leastKelvin = 220, warmestRoomFahrenheit = 110;
        var record = imported.Record;
        var unstated = imported.Columns.Where(column => column is { Unit: null, Min: < leastKelvin, Role: { } role } && role.IsTemperature()
            && (!options.Channels.TryGetValue(role, out var mapping) || (mapping is { Unit: null, Scale: null or 1 } && HeadingUnits.Split(mapping.Column).Unit is null))).ToList();
        var roles = unstated.Select(column => column.Role!.Value).ToHashSet();
        var inside = roles.Where(role => role is InteriorAirTemperature or InteriorSurfaceTemperature).SelectMany(role => record[role].ToArray()).Where(double.IsFinite).ToList();
        if (inside.Count > 0 && inside.TrueForAll(value => value is > TooWarm and < warmestRoomFahrenheit) && !options.Heated)
        {
            double[] Converted(ChannelRole role) => roles.Contains(role) ? Array.ConvertAll(record[role].ToArray(), value => (value - Units.Fahrenheit.Zero) * Units.Fahrenheit.Factor) : record[role].ToArray();
            return Warned(imported with { Record = new(record.Start, record.StepSeconds, record.Roles.ToDictionary(role => role, Converted)) }, new(
                "unitGuessed", $"No unit is stated for {Names(unstated)}. Fahrenheit was taken, because the inside never reads below {inside.Min():0}. Set each channel's unit to overrule this."));
        }

        var besideFahrenheit = imported.Columns.Any(column => column.Role is { } role
            && (options.Channels.GetValueOrDefault(role)?.Unit ?? column.Unit) is { } unit && Units.Find(unit) == Units.Fahrenheit);

        // A heated face may well be this warm, but not before the heating.
        double Level(ChannelRole role) => options.Heated ? record[role].ToArray().Aggregate(double.NaN, double.MinNumber) : ChannelConverter.Typical(record[role]);
        return unstated.Count > 0 && (besideFahrenheit || roles.Any(role => Level(role) > TooWarm))
            ? Warned(imported, new("unitDoubtful", $"No unit is stated for {Names(unstated)}. Celsius was taken, but Fahrenheit would fit. If that is the unit, set each channel's unit to F."))
            : imported;
    }

    private static ImportedRecord SettleAirOrSurface(ImportedRecord imported, ImportOptions options)
    {
        var record = imported.Record;
        var unsaid = imported.Columns.Where(column => column.Role is { } role && !options.Channels.ContainsKey(role)
            && RoleGuesser.Guess(HeadingUnits.Split(column.Name).Name, Quantity.Temperature) is { AirRole: { } air } guess && (role == air || role == guess.Role)).ToList();
        if (unsaid.Count == 0)
            return imported;

        // Sensors that are named alike are mounted alike, so the outside follows the inside.
        var open = unsaid.Exists(column => column.Role == InteriorSurfaceTemperature) && !record.Roles.Contains(InteriorAirTemperature);
        var film = open ? SurfaceFilm.Apparent(record, InteriorSurfaceTemperature) : null;
        var moved = unsaid.Select(column => column.Role).Where(role => film >= SurfaceFilm.LeastForAir && !record.Roles.Contains(AirBeside(role!.Value))).ToHashSet();
        ChannelRole Settled(ChannelRole role) => moved.Contains(role) ? AirBeside(role) : role;

        var taken = string.Join(" and ", unsaid.Select(column => $"{Place.Quote(column.Name)} as {Settled(column.Role!.Value).Key()}"));
        var reason = film is null ? "" : $" The inside temperature moves with the flux by {film:0.00} m2K/W, and air would by {SurfaceFilm.LeastForAir} or more.";
        return Warned(
            imported with
            {
                Record = moved.Count == 0 ? record : new(record.Start, record.StepSeconds, record.Roles.ToDictionary(Settled, role => record[role].ToArray())),
                Columns = [.. imported.Columns.Select(column => column.Role is { } role ? column with { Role = Settled(role) } : column)],
            },
            new("airOrSurface", $"The headings do not say air or surface, which changes R and U. Taken: {taken}.{reason} Set channels to confirm or overrule this."));
    }

    private static ChannelRole AirBeside(ChannelRole role) => role is InteriorSurfaceTemperature or InteriorAirTemperature ? InteriorAirTemperature : ExteriorAirTemperature;

    private static ImportedRecord Warned(ImportedRecord imported, Warning warning) => imported with { Warnings = [.. imported.Warnings, warning] };

    private static string Names(List<ImportedColumn> columns) => string.Join(", ", columns.Select(column => Place.Quote(column.Name)));
}
