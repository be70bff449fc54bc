using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Wallflux.Domain.Inference;

/// <summary>
/// Rank-normalised split R-hat with bulk and tail effective sample sizes (Vehtari, Gelman, Simpson, Carpenter and Buerkner 2021).
/// All three are finite: chains that never move get a huge R-hat and an effective size of one.
/// </summary>
internal readonly record struct ChainDiagnostics(double RHat, double EssBulk, double EssTail)
{
    /// <summary>The paper's recommended limits.</summary>
    public bool Converged => RHat < 1.01 && Math.Min(EssBulk, EssTail) >= 400;

    /// <summary>The worst of each figure over the columns, each of which holds one chain after another, all of one length.</summary>
    public static ChainDiagnostics Worst(IReadOnlyList<double[]> columns, int chains, ParallelOptions parallelism)
    {
        var half = columns[0].Length / chains / 2;
        ArgumentOutOfRangeException.ThrowIfLessThan(half, 3, nameof(columns));
        var scores = NormalScores(2 * chains * half);
        var each = new ChainDiagnostics[columns.Count];
        Parallel.For(0, each.Length, parallelism, i => each[i] = Of(Halves(columns[i], chains), 2 * chains, scores));
        return new(each.Max(one => one.RHat), each.Min(one => one.EssBulk), each.Min(one => one.EssTail));
    }

    private static ChainDiagnostics Of(double[] sorted, int chains, double[] scores)
    {
        var (order, work) = (Enumerable.Range(0, sorted.Length).ToArray(), new double[sorted.Length]);
        Array.Sort(sorted, order);
        RankNormalise(sorted, order, scores, work);
        var bulk = new ChainVariance(work, chains);
        var (rHat, essBulk) = (bulk.RHat, bulk.EffectiveSize());

        double TailSize(double probability)
        {
            var quantile = SortedArrayStatistics.QuantileCustom(sorted, probability, QuantileDefinition.R7);
            for (var i = 0; i < sorted.Length; i++)
                work[order[i]] = sorted[i] <= quantile ? 1 : 0;
            return new ChainVariance(work, chains).EffectiveSize();
        }

        var essTail = Math.Min(TailSize(0.05), TailSize(0.95));
        var (distances, foldedOrder) = Fold(sorted, order);
        RankNormalise(distances, foldedOrder, scores, work);
        return new(Math.Max(rHat, new ChainVariance(work, chains).RHat), essBulk, essTail);
    }

    // A chain of odd length loses its middle draw.
    private static double[] Halves(double[] column, int chains)
    {
        var length = column.Length / chains;
        var half = length / 2;
        var halves = new double[2 * chains * half];
        for (var chain = 0; chain < chains; chain++)
        {
            Array.Copy(column, chain * length, halves, 2 * chain * half, half);
            Array.Copy(column, (chain + 1) * length - half, halves, (2 * chain + 1) * half, half);
        }

        return halves;
    }

    // Indexed by the sum of a tie's first and last position, since tied draws share their mean rank.
    private static double[] NormalScores(int count)
    {
        var scores = new double[2 * count - 1];
        for (var i = 0; i < count; i++)
        {
            scores[i] = Normal.InvCDF(0, 1, (i / 2.0 + 1 - 0.375) / (count + 0.25));
            scores[^(i + 1)] = -scores[i];
        }

        return scores;
    }

    private static void RankNormalise(double[] sorted, int[] order, double[] scores, double[] into)
    {
        for (int first = 0, last = 0; first < sorted.Length; first = ++last)
        {
            while (last + 1 < sorted.Length && sorted[last + 1] == sorted[first])
                last++;
            for (var i = first; i <= last; i++)
                into[order[i]] = scores[first + last];
        }
    }

    // Distances from the median in rising order: merging the two sorted halves saves a second sort.
    private static (double[] Distances, int[] Order) Fold(double[] sorted, int[] order)
    {
        var (distances, folded) = (new double[sorted.Length], new int[sorted.Length]);
        var (below, above, median) = (sorted.Length / 2 - 1, sorted.Length / 2, SortedArrayStatistics.Median(sorted));
        for (var i = 0; i < sorted.Length; i++)
        {
            var next = above == sorted.Length || (below >= 0 && median - sorted[below] <= sorted[above] - median) ? below-- : above++;
            (distances[i], folded[i]) = (Math.Abs(sorted[next] - median), order[next]);
        }

        return (distances, folded);
    }
}
