using Wallflux.Domain.Campaigns;

namespace Wallflux.Infrastructure.Importing.Merging;

/// <summary>Shortens columns for a plot.</summary>
internal static class Thinning
{
    public static PreviewSeries Thin(IReadOnlyList<Sensor> sensors, WallRecord grid, int points)
    {
        var factor = ((grid.Count - 1) / points) + 1;
        return new(grid.TimeAt(factor - 1), grid.StepSeconds * factor, [.. sensors.Select(sensor => Means(sensor, grid, factor))]);
    }

    private static double[] Means(Sensor sensor, WallRecord grid, int factor)
    {
        var length = ((grid.Count - 1) / factor) + 1;
        var (sums, counts) = (new double[length], new int[length]);
        foreach (var part in sensor.Parts)
        {
            var ticks = part.File.Timeline.Ticks;
            for (var row = 0; row < ticks.Length; row++)
            {
                var (sample, value) = (Math.Round(grid.StepsTo(Timing.Timeline.Instant(ticks[row]))), part.Column.Values[row]);
                if (sample < 0 || sample >= grid.Count || double.IsNaN(value))
                    continue;
                sums[(int)sample / factor] += part.InUnitOf(sensor.First, value);
                counts[(int)sample / factor]++;
            }
        }

        return [.. sums.Zip(counts, (sum, count) => sum / count)];
    }
}
