using Wallflux.Domain;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>Averages uneven samples onto a grid. Each stands for the time since the one before it, so means over time are kept.</summary>
internal static class Resampler
{
    private const int Neighbours = 5;

    public static WallRecord Average(TimedChannels samples, List<Warning> warnings)
    {
        var durations = Durations(EvenGrid.Intervals(samples.Ticks));
        var step = EvenGrid.Rounded(PrevailingDuration(durations));
        var count = EvenGrid.CheckedCount(samples, step);
        var seconds = (double)step / TimeSpan.TicksPerSecond;
        warnings.Add(new("resampled", $"The rows are unevenly spaced, so the readings were averaged over steps of {seconds:0.###} s, weighted by time."));
        var channels = samples.Channels.ToDictionary(pair => pair.Key, pair => Average(samples.Ticks, durations, pair.Value, step, count));
        return new(Timeline.Instant(samples.Ticks[0]), seconds, channels);
    }

    /// <summary>A channel's means over the steps of another grid.</summary>
    public static double[] Average(WallRecord record, ChannelRole role, long start, double step, int count)
    {
        var values = record[role];
        var (means, ownStep) = (new double[count], record.StepSeconds * TimeSpan.TicksPerSecond);
        for (var slot = 0; slot < count; slot++)
        {
            // In the record's own steps, where sample i covers i to i + 1.
            var to = Math.Round(((start - record.Start.UtcTicks + (slot * step)) / ownStep) + 1, 6);
            var (from, covered) = (Math.Round(to - (step / ownStep), 6), 0.0);
            for (var row = (int)Math.Clamp(from, 0, values.Length); row < values.Length && row < to; row++)
            {
                var overlap = Math.Min(to, row + 1) - Math.Max(from, row);
                if (overlap > 0 && !double.IsNaN(values[row]))
                    means[slot] += (values[row] - means[slot]) * (overlap / (covered += overlap));
            }

            means[slot] = covered > 0 && 2 * covered >= to - from ? means[slot] : double.NaN;
        }

        return means;
    }

    // A sample after a gap stands only for a usual interval.
    private static long[] Durations(long[] intervals)
    {
        var durations = new long[intervals.Length + 1];
        Span<long> buffer = stackalloc long[(2 * Neighbours) + 1];
        for (var row = 0; row < intervals.Length; row++)
        {
            var window = buffer[..Math.Min(buffer.Length, intervals.Length)];
            intervals.AsSpan(Math.Clamp(row - Neighbours, 0, intervals.Length - window.Length), window.Length).CopyTo(window);
            window.Sort();
            var usual = window[(window.Length - 1) / 2];
            var steady = window[window.Length * 3 / 4] - window[window.Length / 4] <= usual / 5;
            var longest = steady ? 1.75 * usual : 4.0 * window[window.Length * 3 / 4];
            durations[row + 1] = intervals[row] > longest ? usual : intervals[row];
        }

        durations[0] = durations[1];
        return durations;
    }

    // The median by time, not by rows, so that a short burst of fast samples does not set the step.
    private static long PrevailingDuration(long[] durations)
    {
        var remaining = durations.Sum() / 2;
        return durations.Order().First(duration => (remaining -= duration) <= 0);
    }

    private static double[] Average(long[] ticks, long[] durations, double[] values, long step, int count)
    {
        var (means, covered) = (new double[count], new long[count]);
        var origin = ticks[0] - step;
        for (var row = 0; row < ticks.Length; row++)
        {
            if (double.IsNaN(values[row]))
                continue;
            var (from, to) = (Math.Max(0, ticks[row] - durations[row] - origin), ticks[row] - origin);
            for (var slot = from / step; slot < count && slot * step < to; slot++)
            {
                var overlap = Math.Min(to, (slot + 1) * step) - Math.Max(from, slot * step);
                covered[slot] += overlap;
                means[slot] += (values[row] - means[slot]) * ((double)overlap / covered[slot]);
            }
        }

        for (var slot = 0; slot < count; slot++)
            means[slot] = 2 * covered[slot] >= step || (slot == 0 && covered[0] > 0) ? means[slot] : double.NaN;
        return means;
    }
}
