using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.LongTables;

/// <summary>One sensor's readings at its own strictly rising times.</summary>
internal sealed class Series
{
    private readonly double[] values;
    private readonly double longestInterval;

    private Series(long[] ticks, double[] values)
    {
        (Ticks, this.values) = (ticks, values);
        long[] sorted = ticks.Length > 1 ? [.. EvenGrid.Intervals(ticks).Order()] : [long.MaxValue];
        UsualInterval = sorted[(sorted.Length - 1) / 2];
        IsSteady = sorted[sorted.Length * 3 / 4] - sorted[sorted.Length / 4] <= UsualInterval / 5;

        // Readings that come at random exceed five times their ninth decile once in 100,000 intervals.
        longestInterval = IsSteady ? 1.75 * UsualInterval : 5.0 * sorted[(sorted.Length - 1) * 9 / 10];
    }

    public long[] Ticks { get; }

    public long UsualInterval { get; }

    public bool IsSteady { get; }

    /// <summary>Sorts the readings; of those that share a time, the last in the file stands.</summary>
    public static Series InOrder(long[] ticks, double[] values, string name, List<Warning> warnings)
    {
        int[] order = [.. Enumerable.Range(0, ticks.Length).OrderBy(row => ticks[row])];
        bool Repeats(int place) => place + 1 < order.Length && ticks[order[place]] == ticks[order[place + 1]];
        var conflicts = Enumerable.Range(0, order.Length).Count(place => Repeats(place) && !values[order[place]].Equals(values[order[place + 1]]));
        if (conflicts > Math.Max(2, ticks.Length / 10))
            throw new ImportException("conflictingTimes", $"Series {Place.Quote(name)} has {conflicts} readings that differ from another at the same time. Give each sensor its own name, and each row its full time.");
        if (conflicts > 0)
            warnings.Add(new("conflictingRows", $"Series {Place.Quote(name)} has {conflicts} reading(s) that differ from another at the same time. The later row was used."));
        int[] kept = [.. order.Where((_, place) => !Repeats(place))];
        return new(Array.ConvertAll(kept, row => ticks[row]), Array.ConvertAll(kept, row => values[row]));
    }

    /// <summary>The mean over the step around each grid time, with each value held until the next and the last to the grid's end.</summary>
    public double[] Held(long start, long step, int count) => Means(start, step, count, holds: true);

    /// <summary>Joins the readings by straight lines, except across gaps. A steady series no faster than the grid is not smoothed.</summary>
    public double[] Joined(long start, long step, int count) =>
        IsSteady && UsualInterval >= 0.9 * step ? Points(start, step, count) : Means(start, step, count, holds: false);

    // A long interval beside another as long is a slower step, not a gap.
    private bool IsBridged(int row)
    {
        long Interval(int from) => from >= 0 && from + 1 < Ticks.Length ? Ticks[from + 1] - Ticks[from] : 0;
        var length = Interval(row);
        bool Alike(int from) => Math.Abs(Interval(from) - length) <= length / 5;
        return length > 0 && !double.IsNaN(values[row] + values[row + 1])
            && (length <= longestInterval || (Alike(row - 1) && Alike(row - 2)) || (Alike(row + 1) && Alike(row + 2)));
    }

    private double Between(int row, double time) => values[row] + ((values[row + 1] - values[row]) * (time - Ticks[row]) / (Ticks[row + 1] - Ticks[row]));

    private double[] Points(long start, long step, int count)
    {
        var points = new double[count];
        for (int slot = 0, row = 0; slot < count; slot++)
        {
            var time = start + (slot * step);
            while (row + 1 < Ticks.Length && Ticks[row + 1] <= time)
                row++;
            var nearest = row + 1 < Ticks.Length && Ticks[row + 1] - time < time - Ticks[row] ? row + 1 : row;
            points[slot] = time > Ticks[row] && IsBridged(row) ? Between(row, time) : Math.Abs(Ticks[nearest] - time) <= step / 2 ? values[nearest] : double.NaN;
        }

        return points;
    }

    private double[] Means(long start, long step, int count, bool holds)
    {
        var (means, covered) = (new double[count], new long[count]);
        var (origin, end) = (start - (step / 2), start - (step / 2) + (count * step));
        for (var row = 0; row < Ticks.Length; row++)
        {
            if (holds ? double.IsNaN(values[row]) : !IsBridged(row))
                continue;
            var until = Math.Min(end, row + 1 < Ticks.Length ? Ticks[row + 1] : end);
            for (long from = Math.Max(origin, Ticks[row]), to; from < until; from = to)
            {
                var slot = (from - origin) / step;
                to = Math.Min(until, origin + ((slot + 1) * step));
                covered[slot] += to - from;

                // A running mean leaves a constant exactly as it was.
                means[slot] += ((holds ? values[row] : Between(row, from + ((to - from) / 2))) - means[slot]) * ((double)(to - from) / covered[slot]);
            }
        }

        return [.. means.Select((mean, slot) => covered[slot] >= Math.Max(1, step / 2) ? mean : double.NaN)];
    }
}
