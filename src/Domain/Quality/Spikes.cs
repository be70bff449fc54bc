using Wallflux.Domain.Campaigns;
using static Wallflux.Domain.Campaigns.ChannelRole;

namespace Wallflux.Domain.Quality;

/// <summary>Up to three samples that stand far outside the readings on both sides of them.</summary>
internal static class Spikes
{
    private const int Longest = 3;
    private const int Neighbours = 10;

    public static void Check(Inspection inspection)
    {
        foreach (var role in inspection.Sensors)
        {
            // The least height of a gross spike, K or W/m2. A burst of sun gives an outer plate real peaks.
            var gross = role.IsTemperature() ? 5 : role == ExteriorHeatFlux ? 300 : 30;
            var values = inspection.Channels[role];
            var found = Find(values, gross / 2.0).ToLookup(spike => spike.Height > Math.Max(gross, 5 * spike.Spread), spike => spike.Index);
            if (found[true].ToList() is [var first, ..] certain
                && inspection.Repairs(RepairableFault.Spikes, $"{role.Key()} has gross spikes in {certain.Count} of its samples.", "They were taken as missing.", first, certain[^1]))
            {
                certain.ForEach(index => values[index] = double.NaN);
            }

            if (found[false].ToList() is [var start, ..] doubtful)
                inspection.Warn("spikes", $"{role.Key()} has brief peaks in {doubtful.Count} of its samples. They may be real and were kept. Check the sensor's contact and cable.", start, doubtful[^1]);
        }
    }

    private static IEnumerable<(int Index, double Height, double Spread)> Find(double[] values, double least)
    {
        var present = Enumerable.Range(0, values.Length).Where(i => !double.IsNaN(values[i])).ToArray();
        var readings = Array.ConvertAll(present, i => values[i]);
        for (var first = Longest; first < readings.Length - Longest; first++)
        {
            if (Math.Abs(readings[first] - readings[first - 1]) < least)
                continue;
            for (var end = first + 1; end <= Math.Min(first + Longest, readings.Length - Longest); end++)
            {
                var (height, spread) = Prominence(readings, first, end);
                if (height <= Math.Max(least, 3 * spread))
                    continue;
                for (; first < end; first++)
                    yield return (present[first], height, spread);
                break;
            }
        }
    }

    private static (double Height, double Spread) Prominence(double[] readings, int first, int end)
    {
        Span<double> around = [.. readings.AsSpan(Math.Max(0, first - Neighbours)..first), .. readings.AsSpan(end..Math.Min(readings.Length, end + Neighbours))];
        around.Sort();

        // The extremes are left out so that one spike does not hide the next, but the adjoining readings always count.
        var low = Math.Min(around[2], Math.Min(readings[first - 1], readings[end]));
        var high = Math.Max(around[^3], Math.Max(readings[first - 1], readings[end]));
        return (readings[first..end].Min(value => Math.Max(value - high, low - value)), high - low);
    }
}
