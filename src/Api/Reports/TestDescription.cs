using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Api.Reports;

/// <summary>The report's account of what was measured, where and how.</summary>
internal sealed class TestDescription(Findings findings, ChosenEstimation chosen, Units units)
{
    private readonly CampaignSpec spec = findings.Spec;

    /// <summary>The samples that the estimation was given.</summary>
    public WallRecord Window { get; } = findings.Record.Between(chosen.Estimation.From, chosen.Estimation.To) ?? findings.Record;

    public IEnumerable<Block> SiteAndWall() =>
    [
        Table.Facts(
            ("Address", spec.Site?.Address),
            ("Client", spec.Site?.Client),
            ("Surveyor", spec.Site?.Surveyor),
            ("Reference", spec.ExternalReference),
            ("Type of wall", spec.Wall.Type == WallType.Unknown ? "Not stated" : Labels.Words(spec.Wall.Type.ToString())),
            ("Thickness", spec.Wall.Thickness is { } thickness ? units.Length.Format(thickness) : null),
            ("Layers, inside first", string.Join('\n', spec.Wall.Layers.Select(Describe))),
            ("Notes", spec.Site?.Notes)),
    ];

    public IEnumerable<Block> Measurement()
    {
        var (record, columns) = (findings.Record, findings.Campaign.Columns.Read());
        yield return Table.Facts(
            ("Kind of test", Protocol()),
            ("Period logged", Period(record)),
            ("Period analysed", Window.Count < record.Count ? Period(Window) : null),
            ("Readings", $"{Window.Count:N0}, one every {Units.Duration(record.StepSeconds)}"),
            ("Instruments", spec.Site?.Instruments),
            ("Sensors' standard uncertainty", $"{Units.Percent(spec.Sensors.FluxGainUncertainty)} for each heat-flux plate, " +
                $"{units.TemperatureDifference.Convert(spec.Sensors.TemperatureOffsetUncertainty):0.###} {units.TemperatureDifference.Symbol} for each thermometer"));
        yield return new Table(
            [("Quantity", 0.3), ("Logged as", 0.23), ("Mean", 0.17), ("Range", 0.19), ("Missing", 0.11)],
            [.. Window.Roles.Where(Window.Has).Select(role => Channel(role, string.Join(", ", columns.Where(column => column.Role == role).Select(column => column.Name).Distinct())))]);
    }

    public IEnumerable<Block> Quality() => findings.Campaign.Warnings.Read() is { Count: > 0 } warnings
        ? [new Paragraph("The automatic checks of the readings noted the following."), new Bullets([.. warnings.Select(warning => Labels.ForClient(warning.Message))])]
        : [new Paragraph("The automatic checks of the readings found nothing to note.")];

    public IEnumerable<string> Assumptions()
    {
        yield return spec.Protocol.Kind == ProtocolKind.HeatedPatch
            ? "The wall is uniform around the heated patch, and the patch is heated evenly. The result holds for that spot, not for thermal bridges, openings or other parts of the wall."
            : "Heat flows straight through the wall at the sensors. The result holds for that spot, not for thermal bridges, openings or other parts of the wall.";
        yield return "The wall's properties did not change during the test, and no air moved through it. A wetter or drier wall would give another result.";
        yield return chosen.Result.Scope == ResultScope.InsulationSystem
            ? "The test sees only the inner layers. The whole wall's resistance is higher by that of the wall behind them."
            : "R is from surface to surface, and U from air to air. Surface resistances that the method does not take from air temperatures are those of ISO 6946 for a wall: " +
                $"{units.R.Convert(0.13):0.00} {units.R.Symbol} inside and {units.R.Convert(0.04):0.00} outside.";
        yield return spec.Sensors is { FluxGainUncertainty: 0, TemperatureOffsetUncertainty: 0 }
            ? "The sensors were declared exact, so the 95 % intervals allow nothing for their calibration."
            : "Intervals hold the true value with 95 % probability, provided that the sensors are as accurate as stated above.";
        if (spec.Sensors.PlateResistance > 0)
            yield return $"Each heat-flux plate has a resistance of its own, {units.R.Format(spec.Sensors.PlateResistance)}.";
        yield return "A result is called reliable when the method's checks pass and, sensor errors apart, R's interval lies within 15 % of the estimate.";
        if (units == Units.Us)
            yield return "Figures within the notes of the automatic checks, and the method's options, are in SI units.";
    }

    private static string Period(WallRecord record) => $"{Units.Time(record.Start)} to {Units.Time(record.End)} ({Units.Duration(record.DurationSeconds)})";

    private string[] Channel(ChannelRole role, string column)
    {
        var (unit, readings) = (units.Of(role), Array.FindAll(Window[role].ToArray(), double.IsFinite));
        var missing = Window.Count - readings.Length;
        return
        [
            Labels.Of(role),
            column,
            $"{unit.Convert(readings.Average()):0.0} {unit.Symbol}",
            $"{unit.Convert(readings.Min()):0.0} to {unit.Convert(readings.Max()):0.0}",
            missing == 0 ? "None" : $"{missing:N0}",
        ];
    }

    private string Protocol()
    {
        var from = (spec.ReadTime(spec.Protocol.HeatingStart) ?? chosen.Layered?.HeatingStart) is { } start ? $", from {Units.Time(start)}" : "";
        return spec.Protocol switch
        {
            { Kind: ProtocolKind.HeatedPatch, Size: { } size } => $"A {(spec.Protocol.Shape == PatchShape.Disc ? "round" : "square")} patch, {units.Length.Format(size)} across, was heated{from}",
            { Kind: ProtocolKind.HeatedRoom } => $"The room was heated{from}",
            _ => "Passive: the wall was logged under the weather and the building's own heating",
        };
    }

    private string Describe(LayerSpec layer, int index)
    {
        string?[] parts =
        [
            layer.Name ?? $"Layer {index + 1}",
            layer.Thickness is { } thickness ? units.Length.Format(thickness) : null,
            layer.Conductivity is { } conductivity ? units.Conductivity.Format(conductivity) : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
