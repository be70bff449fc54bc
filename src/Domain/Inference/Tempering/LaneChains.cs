using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference.Tempering;

/// <summary>
/// Sixteen Markov chains that start from points spread through a tempered cloud. Unlike the cloud, whose points share ancestors,
/// they can be judged by R-hat and the effective sample size. Nothing adapts while draws are kept.
/// </summary>
internal sealed class LaneChains
{
    public const int Count = Batches * Width;
    private const int Batches = 2, WarmUpDraws = 256, StepsBetweenChecks = 256, MostRetries = 2;

    private readonly WalkerPool pool;
    private readonly PointCloud heads;
    private readonly LaneRandom[] streams;
    private TransportMap map;
    private PointCloud visited;
    private double stepSize, visitedWorth;

    public LaneChains(WalkerPool pool, TemperedPosterior start, RandomStream random)
    {
        var cloud = start.Cloud;
        (this.pool, stepSize) = (pool, start.StepSize);
        heads = cloud.Select([.. Enumerable.Range(0, Count).Select(chain => (int)((chain + 0.5) * cloud.Count / Count))]);
        streams = [.. Enumerable.Range(0, Batches).Select(batch => new LaneRandom(random.Fork(batch)))];
        (visited, visitedWorth) = (cloud, cloud.Count / 4.0);
        map = new(visited, pool, visitedWorth);
    }

    public long Evaluations { get; private set; }

    /// <summary>The draws of one coordinate, or of a function of the point, one chain after another.</summary>
    /// <param name="byPoint">In the order of the cloud that <see cref="Sample"/> gave.</param>
    public static double[] ByChain(ReadOnlySpan<double> byPoint)
    {
        var (byChain, length) = (new double[byPoint.Length], byPoint.Length / Count);
        for (var point = 0; point < byPoint.Length; point++)
            byChain[point % Count * length + point / Count] = byPoint[point];
        return byChain;
    }

    /// <summary>Warms up, then draws with the thinning that should reach an effective size. Point 16 d + c is draw d of chain c.</summary>
    /// <param name="mostSteps">For each chain in the first attempt; a repeat may take twice as many.</param>
    public PointCloud Sample(int drawsPerChain, double targetEss, int mostSteps, Action<double>? progress = null)
    {
        var stepsPerIndependentDraw = 0.0;
        for (var warmUpThinning = 4; warmUpThinning <= 32; warmUpThinning *= 2)
        {
            // A warm-up that saw few independent draws has misjudged both the posterior's shape and its own mixing.
            stepsPerIndependentDraw = WarmUp(warmUpThinning);
            if (stepsPerIndependentDraw < 6 * warmUpThinning)
                break;
        }

        var most = Math.Max(mostSteps / drawsPerChain, 1);
        var thinning = (int)Math.Clamp(Math.Ceiling(stepsPerIndependentDraw * targetEss / (drawsPerChain * Count)), 1, most);
        var cloud = Advance(drawsPerChain, thinning, progress).Draws;
        for (var retry = 0; retry < MostRetries; retry++)
        {
            var sizes = EffectiveSizes(cloud);
            if (sizes.Min() >= Math.Min(0.4 * targetEss, cloud.Count / 4.0))
                break;

            // A chain has wandered into a corner that the warm-up never saw.
            Learn(cloud, sizes);
            thinning = Math.Min(3 * thinning, 2 * most);
            cloud = Advance(drawsPerChain, thinning, null).Draws;
        }

        return cloud;
    }

    /// <summary>Runs the chains, then refits the map and the step size to all that they have seen.</summary>
    /// <returns>The steps that an independent draw took, in the slowest coordinate.</returns>
    private double WarmUp(int thinning)
    {
        var (seen, acceptance) = Advance(WarmUpDraws, thinning, null);
        stepSize = LaneWalker.Retune(stepSize, acceptance);
        var sizes = EffectiveSizes(seen);
        Learn(seen, sizes);
        return thinning * seen.Count / sizes.Min();
    }

    private double[] EffectiveSizes(PointCloud seen)
    {
        var sizes = new double[seen.Dimension];
        pool.ForEach(sizes.Length, (_, i) => sizes[i] = new ChainVariance(ByChain(seen.Column(i)), Count).EffectiveSize());
        return sizes;
    }

    /// <summary>Refits the map to these draws and all earlier ones.</summary>
    private void Learn(PointCloud seen, double[] sizes)
    {
        var typical = sizes.Order().ElementAt(sizes.Length / 4);
        visited = PointCloud.Join(visited, seen);
        visitedWorth += Math.Min(2 * typical, seen.Count);
        map = new(visited, pool, visitedWorth);
    }

    private (PointCloud Draws, double Acceptance) Advance(int drawsPerChain, int thinning, Action<double>? progress)
    {
        var (draws, acceptance) = (new PointCloud(drawsPerChain * Batches, heads.Dimension), new double[Batches]);
        pool.ForEach(Batches, (walker, batch) =>
        {
            var accepted = 0.0;
            for (var draw = 0; draw < drawsPerChain; draw++)
            {
                for (var left = thinning; left > 0; left -= StepsBetweenChecks)
                {
                    pool.Cancellation.ThrowIfCancellationRequested();
                    var steps = Math.Min(left, StepsBetweenChecks);
                    accepted += steps * walker.Move(heads[batch], ref heads.LogLikelihood[batch], map, 1, stepSize, steps, streams[batch]);
                }

                heads[batch].CopyTo(draws[draw * Batches + batch]);
                draws.LogLikelihood[draw * Batches + batch] = heads.LogLikelihood[batch];
                if (batch == 0)
                    progress?.Invoke((draw + 1.0) / drawsPerChain);
            }

            acceptance[batch] = accepted / drawsPerChain / thinning;
        });
        Evaluations += (long)drawsPerChain * thinning * Count;
        return (draws, acceptance.Average());
    }
}
