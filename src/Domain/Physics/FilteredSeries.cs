using System.Runtime.CompilerServices;

namespace Wallflux.Domain.Physics;

/// <summary>Runs a series of interval means through a <see cref="FilterBank"/>, exactly for a piecewise-linear input.</summary>
internal static class FilteredSeries
{
    /// <summary>
    /// The mean of every term's output over each span of samples: first the input itself, then each filter's high-pass output.
    /// A transfer function's response is the dot product of a row with its coefficients.
    /// </summary>
    /// <param name="initial">Each filter's low-pass state where the first interval begins.</param>
    /// <param name="spans">In rising order, not overlapping.</param>
    /// <param name="counts">Which samples enter the means; null for all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Means(
        FilterBank bank, double[] means, double step, ReadOnlySpan<double> initial, IReadOnlyList<(int First, int End)> spans, bool[]? counts = null)
    {
        var (size, knots) = (bank.Count, Knots(means));
        var (state, decay, fromStart, fromMiddle, fromEnd) = (initial.ToArray(), new double[size], new double[size], new double[size], new double[size]);
        for (var k = 0; k < size; k++)
        {
            // Over each half step x' = p (u - x), with u linear from one knot to the next.
            var half = bank.Rates[k] * step / 2;
            var settled = half < 1e-4 ? half * (1 - half / 2 + half * half / 6) : 1 - Math.Exp(-half);
            var late = half < 1e-4 ? half * (0.5 - half / 6 + half * half / 24) : 1 - settled / half;
            var (keep, early) = (1 - settled, settled - late);
            (decay[k], fromStart[k], fromMiddle[k], fromEnd[k]) = (keep * keep, keep * early, keep * late + early, late);
        }

        var (rows, ignored, i) = (new double[spans.Count][], new double[size + 1], 0);
        for (var span = 0; span < rows.Length; span++)
        {
            var (row, used) = (rows[span] = new double[size + 1], 0);
            for (; i < spans[span].End; i++)
            {
                var target = i >= spans[span].First && (counts is null || counts[i]) ? row : ignored;
                var (start, middle, end) = ((knots[i] + knots[i + 1]) / 2, knots[i + 1], (knots[i + 1] + knots[i + 2]) / 2);
                target[0] += means[i];
                used += target == row ? 1 : 0;
                for (var k = 0; k < size; k++)
                {
                    var next = decay[k] * state[k] + fromStart[k] * start + fromMiddle[k] * middle + fromEnd[k] * end;
                    target[k + 1] += next - state[k];
                    state[k] = next;
                }
            }

            // The high-pass output u - x integrates to the change in x over p.
            row[0] /= used;
            for (var k = 0; k < size; k++)
                row[k + 1] /= used * step * bank.Rates[k];
        }

        return rows;
    }

    /// <summary>The filters' state after a series has repeated for ever.</summary>
    public static double[] PeriodicState(FilterBank bank, double[] period, double step)
    {
        var seconds = period.Length * step;
        var rise = Means(bank, period, step, new double[bank.Count], [(0, period.Length)])[0];
        return [.. Enumerable.Range(0, bank.Count).Select(k => rise[k + 1] * seconds * bank.Rates[k] / (1 - Math.Exp(-seconds * bank.Rates[k])))];
    }

    // Mid-interval values, with one more beyond each end, such that the line through them keeps each interval's mean.
    private static double[] Knots(double[] means)
    {
        var (count, knots) = (means.Length, new double[means.Length + 2]);
        means.CopyTo(knots, 1);
        for (var sweep = 0; sweep < 5; sweep++)
        {
            for (var i = 2; i < count; i++)
                knots[i] = (8 * means[i - 1] - knots[i - 1] - knots[i + 1]) / 6;
        }

        (knots[0], knots[^1]) = count > 1 ? (2 * knots[1] - knots[2], 2 * knots[^2] - knots[^3]) : (knots[1], knots[1]);
        return knots;
    }
}
