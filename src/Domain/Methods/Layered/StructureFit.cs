using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Tempering;
using Wallflux.Domain.Methods.Layered.Likelihood;
using Wallflux.Domain.Methods.Priors;

namespace Wallflux.Domain.Methods.Layered;

/// <summary>The posterior under one structure: first a tempered cloud with the evidence, then Markov chains from it.</summary>
internal sealed class StructureFit
{
    private const int TargetEss = 1600, MostSteps = 30_000;

    // A structure this improbable gives few enough draws to take them from its cloud.
    private const double MinorProbability = 0.1;

    private readonly WalkerPool pool;
    private readonly RandomStream random;
    private TemperedPosterior? tempered;

    public StructureFit(RecordDigest digest, Structure structure, RandomStream random, ParallelOptions parallelism)
    {
        var prior = new WallPrior(structure, digest.Survey.Wall, samplesThickness: digest.Lateral is not null);
        (Structure, this.random, Likelihood) = (structure, random, new(digest, prior));
        pool = new(() => new WallLikelihood(digest, prior), parallelism);
    }

    public Structure Structure { get; }

    /// <summary>For use on the caller's thread.</summary>
    public WallLikelihood Likelihood { get; }

    public PointCloud Cloud => Tempered.Cloud;

    public double LogEvidence => Tempered.LogEvidence;

    public double LogWeight => LogEvidence + Math.Log(Structure.Weight);

    public double Probability { get; set; }

    public long Evaluations { get; private set; }

    private TemperedPosterior Tempered => tempered ?? throw new InvalidOperationException("Temper first.");

    /// <param name="progress">Given a rough share of the work done.</param>
    public void Temper(int particles, Action<double> progress)
    {
        tempered = TemperedSampler.Run(pool, particles, random.Fork(particles), power => progress(Math.Max(1 + Math.Log10(power) / 4, 0)));
        Evaluations += tempered.Evaluations;
    }

    /// <summary>Element 16 d + c is draw d of chain c.</summary>
    /// <param name="drawsInAll">Of the whole mixture, which is what must reach the target effective size.</param>
    public WallDraw[] Draw(int drawsPerChain, int drawsInAll, Action<double> progress)
    {
        if (Probability < MinorProbability)
            return Describe(Cloud.Select([.. Enumerable.Range(0, drawsPerChain * LaneChains.Count).Select(_ => random.Index(Cloud.Count))]));

        var chains = new LaneChains(pool, Tempered, random.Fork(0));
        var share = (double)drawsPerChain * LaneChains.Count / drawsInAll;
        var cloud = chains.Sample(drawsPerChain, TargetEss * share, (int)(MostSteps * share), progress);
        Evaluations += chains.Evaluations;
        return Describe(cloud);
    }

    public WallDraw[] CloudDraws() => Describe(Cloud);

    /// <summary>Walls from the prior alone.</summary>
    public WallDraw[] DrawFromPrior(int count)
    {
        var (cloud, scores) = (new PointCloud(count / LaneMath.Width, pool.Dimension), new LaneRandom(random.Fork(1)));
        for (var batch = 0; batch < cloud.Batches; batch++)
            scores.FillNormal(cloud[batch]);
        return Describe(cloud, fromPrior: true);
    }

    private WallDraw[] Describe(PointCloud cloud, bool fromPrior = false)
    {
        var draws = new WallDraw[cloud.Count];
        for (var batch = 0; batch < cloud.Batches; batch++)
        {
            if (fromPrior)
                Likelihood.ReadPrior(cloud[batch]);
            else
                Likelihood.Read(cloud[batch]);
            for (var lane = 0; lane < LaneMath.Width; lane++)
                draws[batch * LaneMath.Width + lane] = new(Structure, Likelihood.Wall, lane);
        }

        return draws;
    }
}
