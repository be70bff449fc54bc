using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Arx;

/// <summary>The conditions under which Francois 2020 (4.3.4, 4.3.6, table 7) found an ARX model unreliable.</summary>
internal static class ArxDoubts
{
    private const double LeastPassiveDays = 20, LeastHeatedHours = 5, MostDrift = 0.15, Unknown = 0.25;

    // What lies behind the insulation follows the outside some hours late.
    private const double MemoryHours = 12;

    public static IEnumerable<Doubt> Of(Survey survey, ArxSeries series, ArxModel model, Boundaries boundaries) =>
        survey.Protocol.Kind == ProtocolKind.Passive ? Passive(series.Record, boundaries)
        : model == ArxModel.A ? [.. Heated(series), .. SingleInput(survey, series.Record, boundaries)]
        : [.. Heated(series), new(new("twoInputsUnreliable", "An ARX model with two temperatures is unstable on a short heated test. Use model A under a steady outside, or the layered method."), Unknown)];

    private static IEnumerable<Doubt> Passive(WallRecord record, Boundaries boundaries)
    {
        var days = record.DurationSeconds / 86400;
        var warning = new Warning("testTooShort", $"The record covers {days:0.#} days, and an ARX model needs about {LeastPassiveDays} to settle. Keep logging, or use the layered method.");

        // Heat that the wall stores unseen counts against the heat passed through, which grows with the days.
        return Regression.Doubts(record, boundaries).Concat(days < LeastPassiveDays ? [new(warning, 0.5 / days)] : []);
    }

    private static IEnumerable<Doubt> Heated(ArxSeries series)
    {
        var hours = series.Record.DurationSeconds / 3600;
        if (hours < LeastHeatedHours)
            yield return new(new("testTooShort", $"The heating lasted {hours:0.#} h, and an ARX model needs {LeastHeatedHours} h or more to settle. Heat for longer."), Unknown / hours);
        if (!series.HasBaseline)
            yield return new(new("noBaseline", "Next to nothing was logged before the heating, so the levels that it rose from are uncertain. Start logging an hour earlier."), Unknown);
    }

    private static IEnumerable<Doubt> SingleInput(Survey survey, WallRecord rises, Boundaries boundaries)
    {
        if (survey.Wall.Type is not (WallType.InternallyInsulated or WallType.Lightweight))
            yield return new(new("depthUnknown", "Model A sees only as deep as the heat reached, which is the insulation system only in an internally insulated or lightweight wall. Give wall.type if it is one, or use the layered method."), 2 * Unknown);

        if ((rises.Start - survey.Record.Start).TotalHours < MemoryHours / 2)
            yield return new(new("shortHistory", $"Under {MemoryHours / 2} h were logged before the heating, too few to show that the wall was at rest. Start logging {MemoryHours} h earlier, or use the layered method."), 0.1);

        var drift = OutsideSwing(survey.Record, rises.Start) / Math.Max(Math.Abs(Series.Mean(rises[boundaries.Interior])), 0.1);
        if (drift is null)
            yield return new(new("outsideNotLogged", "Model A assumes a steady outside, and no outside temperature shows that it was. Log one."), Unknown);
        else if (drift > MostDrift)
            yield return new(new("unsteadyOutside", $"The outside temperature moved by {drift * 100:0} % of the inner rise, and model A assumes that it stood still. Heat more strongly or on a steadier night, or use the layered method."), drift.Value / 4);
    }

    private static double? OutsideSwing(WallRecord record, DateTimeOffset heating)
    {
        var recent = Regression.Blocks(record.Between(heating.AddHours(-MemoryHours), null) ?? record, 900);
        var role = recent.Has(ChannelRole.ExteriorSurfaceTemperature) ? ChannelRole.ExteriorSurfaceTemperature : ChannelRole.ExteriorAirTemperature;
        if (!recent.Has(role))
            return null;
        var outside = Series.Bridged(recent[role]);
        return outside.Max() - outside.Min();
    }
}
