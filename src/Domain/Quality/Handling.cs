using Wallflux.Domain.Campaigns;
using static Wallflux.Domain.Campaigns.ChannelRole;

namespace Wallflux.Domain.Quality;

/// <summary>Sensors that are still settling, or being taken down: changes at an end of the record beyond any in its body.</summary>
internal static class Handling
{
    public static void Check(Inspection inspection)
    {
        var (count, lag) = (inspection.Count, inspection.SamplesIn(1.0 / 6));
        var margin = Math.Min(inspection.SamplesIn(3), count / 6);
        if (margin <= lag)
            return;
        var (settled, disturbed) = (0, count);
        foreach (var role in inspection.Sensors.Where(role => role != ExteriorHeatFlux && !inspection.FeelsHeater(role)))
        {
            var changes = Array.ConvertAll(Readings.Changes(inspection.Channels[role], lag), Math.Abs);
            var body = changes[margin..^margin];
            var unusual = Math.Max(role.IsTemperature() ? 1.5 : 10, 1.5 * body.Aggregate(double.NaN, double.MaxNumber));
            var ordinary = Math.Max(4 * Series.Mean(body), unusual / 20);
            if (changes.Take(lag + 1).Any(change => change > unusual))
                settled = Math.Max(settled, lag + 1 + changes.Take(margin).Skip(lag + 1).TakeWhile(change => change > ordinary).Count());
            if (Array.FindIndex(changes, changes.Length - margin, change => change > unusual) is >= 0 and var index)
                disturbed = Math.Min(disturbed, index + 1);
        }

        if (settled > 0)
            inspection.Warn("sensorsSettling", $"The first readings change as if the sensors were still settling. They were kept. To leave them out, estimate with \"from\": \"{inspection.Stamp(settled)}\".", 0, settled - 1);
        if (disturbed < count)
            inspection.Warn("sensorsTakenDown", $"The last readings jump as if the sensors were being taken down. They were kept. To leave them out, estimate with \"to\": \"{inspection.Stamp(disturbed - 1)}\".", disturbed, count - 1);
    }
}
