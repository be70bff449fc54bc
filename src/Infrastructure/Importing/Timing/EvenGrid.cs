using Wallflux.Domain;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>Puts timed channels on an even grid, changing no reading where the stamps lie on or near one.</summary>
internal static class EvenGrid
{
    private const double MaxWanderInSteps = 0.3;

    // This many equal long intervals in a row are a slower step, not as many gaps.
    private const int SlowerStepRun = 8;

    // Where more of the intervals than this span several steps, the logger has no regular step.
    private const double MaxShareOfGaps = 0.4;

    public static WallRecord Build(TimedChannels samples, List<Warning> warnings)
    {
        if (TryPlace(samples, warnings) is { } record)
            return record;

        // Loggers note events, such as a download, in rows of their own between the readings.
        var channels = samples.Channels.Values.ToArray();
        int[] filled = [.. Enumerable.Range(0, samples.Ticks.Length).Where(row => Array.Exists(channels, values => !double.IsNaN(values[row])))];
        if (filled.Length < 2 || filled.Length == samples.Ticks.Length)
            return Resampler.Average(samples, warnings);
        warnings.Add(new("emptyRows", $"{samples.Ticks.Length - filled.Length} row(s) without readings were left out."));
        samples = samples.Take(filled);
        return TryPlace(samples, warnings) ?? Resampler.Average(samples, warnings);
    }

    public static long[] Intervals(long[] ticks) => [.. Enumerable.Range(1, ticks.Length - 1).Select(row => ticks[row] - ticks[row - 1])];

    /// <summary>A step without the last digits that a logger's jitter gives it.</summary>
    public static long Rounded(double step)
    {
        foreach (var unit in (ReadOnlySpan<long>)[TimeSpan.TicksPerMinute, TimeSpan.TicksPerSecond, TimeSpan.TicksPerMillisecond])
        {
            if (Math.Round(step / unit) * unit is var rounded && Math.Abs(rounded - step) <= 0.02 * step)
                return (long)rounded;
        }

        return Math.Max(1, (long)step);
    }

    /// <summary>The number of grid samples from the first stamp to the last.</summary>
    public static int CheckedCount(TimedChannels samples, double step)
    {
        var count = Math.Round((samples.Ticks[^1] - samples.Ticks[0]) / step) + 1;
        if (count <= ImportLimits.MaxGridSamples)
            return (int)count;
        var after = Intervals(samples.Ticks).Index().MaxBy(interval => interval.Item).Index + 1;
        throw samples.PlaceOf(after).Error("spanTooLong", $"time jumps from {new DateTime(samples.Ticks[after - 1]):yyyy-MM-dd} ({samples.PlaceOf(after - 1)}) to {new DateTime(samples.Ticks[after]):yyyy-MM-dd}, "
            + $"and the record would exceed {ImportLimits.MaxGridSamples:N0} steps. Correct the date, or send each test as its own campaign.");
    }

    private static WallRecord? TryPlace(TimedChannels samples, List<Warning> warnings)
    {
        var intervals = Intervals(samples.Ticks);
        var sorted = (long[])intervals.Clone();
        Array.Sort(sorted);
        var (quartile, median) = (sorted[(sorted.Length - 1) / 4], sorted[(sorted.Length - 1) / 2]);
        var exact = Array.TrueForAll(intervals, interval => interval % quartile == 0);
        var step = exact ? quartile : intervals.Where(interval => Math.Abs(interval - median) < 0.5 * median).Average();
        CheckedCount(samples, step);
        if (Slots(intervals, step) is not { } slots)
            return null;
        if (exact)
            return Place(samples, slots, step);

        var fitted = (double)(samples.Ticks[^1] - samples.Ticks[0]) / slots[^1];
        step = Wander(samples.Ticks, slots, Rounded(fitted)) <= Math.Max(0.02 * fitted, 1.5 * Wander(samples.Ticks, slots, fitted)) ? Rounded(fitted) : fitted;
        var wander = Wander(samples.Ticks, slots, step);
        if (wander > MaxWanderInSteps * step)
            return null;
        warnings.Add(new("unevenSteps", $"The stamps lie up to {wander / TimeSpan.TicksPerSecond:0.###} s off an even step of {step / TimeSpan.TicksPerSecond:0.####} s. The readings were put on that step unchanged."));
        return Place(samples, slots, step);
    }

    // Null where two rows share a slot, or the logger's step changes or is not regular.
    private static int[]? Slots(long[] intervals, double step)
    {
        var slots = new int[intervals.Length + 1];
        var (run, previous, gaps) = (0, 0, 0);
        for (var row = 0; row < intervals.Length; row++)
        {
            var steps = (int)Math.Round(intervals[row] / step);
            (run, previous) = (steps > 1 && steps == previous ? run + 1 : 1, steps);
            if (steps == 0 || run == SlowerStepRun)
                return null;
            slots[row + 1] = slots[row] + steps;
            gaps += steps > 1 ? 1 : 0;
        }

        return gaps > Math.Max(SlowerStepRun, MaxShareOfGaps * intervals.Length) ? null : slots;
    }

    private static double Wander(long[] ticks, int[] slots, double step) => slots.Select((slot, row) => Math.Abs(ticks[row] - ticks[0] - (slot * step))).Max();

    private static WallRecord Place(TimedChannels samples, int[] slots, double step)
    {
        double[] Spread(double[] values)
        {
            var spread = new double[slots[^1] + 1];
            Array.Fill(spread, double.NaN);
            for (var row = 0; row < slots.Length; row++)
                spread[slots[row]] = values[row];
            return spread;
        }

        return new(Timeline.Instant(samples.Ticks[0]), step / TimeSpan.TicksPerSecond, samples.Channels.ToDictionary(pair => pair.Key, pair => Spread(pair.Value)));
    }
}
