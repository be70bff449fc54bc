namespace Wallflux.Domain.Inference;

/// <summary>
/// Runs several <see cref="MetropolisChain"/>s. Between rounds of warm-up their pooled draws give a new guide, as in Haario's adaptive
/// Metropolis. Nothing adapts while draws are kept. Each chain has its own random stream, so the thread count changes no draw.
/// </summary>
internal sealed class AdaptiveMetropolis
{
    // Chains that step together, so that the density is given a batch which fills a 256-bit vector.
    private const int GroupSize = 4;
    private const int WarmUpDrawsPerChain = 250, StepsBetweenReports = 256;
    private const double WarmUpProgress = 0.3, FirstRunProgress = 0.7;

    // Where this share of the draws should already reach the target effective size, checking them costs more than it saves.
    private const double AmpleMargin = 0.2;
    private readonly SamplerSettings settings;
    private readonly ParallelOptions parallelism;
    private readonly Action<double>? progress;
    private readonly MetropolisChain[] chains;
    private readonly ILogDensity[] densities;
    private readonly int dimension;
    private double jumpShare;
    private long evaluations;

    private AdaptiveMetropolis(
        Func<ILogDensity> createDensity, Gaussian guide, SamplerSettings settings, RandomStream random, ParallelOptions parallelism, Action<double>? progress)
    {
        (this.settings, this.parallelism, this.progress, dimension) = (settings, parallelism, progress, guide.Dimension);
        chains = [.. Enumerable.Range(0, settings.Chains).Select(chain => new MetropolisChain(guide, random.Fork(chain)))];
        densities = [.. chains.Chunk(GroupSize).Select(_ => createDensity())];
        (jumpShare, evaluations) = (settings.IndependenceJumps ? 0.5 : 0, chains.Length);
        Span<double> value = stackalloc double[1];
        foreach (var chain in chains)
        {
            densities[0].Evaluate(chain.Point, value);
            chain.Begin(value[0]);
        }
    }

    /// <param name="createDensity">Called once for each group of chains that may run on its own thread.</param>
    /// <param name="guide">A first approximation of the target, such as Laplace's. Its mean must be a possible point.</param>
    /// <param name="progress">Given the fraction done, from any thread.</param>
    public static ChainDraws Sample(
        Func<ILogDensity> createDensity, Gaussian guide, SamplerSettings settings, RandomStream random, ParallelOptions parallelism, Action<double>? progress = null)
    {
        var sampler = new AdaptiveMetropolis(createDensity, guide, settings, random, parallelism, progress);
        return sampler.Keep(sampler.WarmUp());
    }

    // Warm-up can miss a slow tail. A run that mixes worse than foreseen counts as more warm-up, and is made once more.
    private ChainDraws Keep(double stepsPerEffectiveDraw)
    {
        var drawsPerChain = (settings.Draws + settings.Chains - 1) / settings.Chains;
        var mostThinning = Math.Max(1, settings.MostStepsPerChain / drawsPerChain);
        var wanted = stepsPerEffectiveDraw * settings.TargetEss / settings.Draws;
        var thinning = (int)Math.Clamp(Math.Ceiling(wanted), 1, mostThinning);
        var isLast = thinning == mostThinning || wanted < AmpleMargin;
        var draws = Advance(new(drawsPerChain, thinning, Adapt: false, WarmUpProgress, isLast ? 1 : FirstRunProgress));
        if (!isLast && !ChainDiagnostics.Worst(draws.Columns(), chains.Length, parallelism).Converged)
        {
            Follow(draws);
            return Advance(new(drawsPerChain, Math.Min(5 * thinning, mostThinning), Adapt: false, FirstRunProgress, 1));
        }

        progress?.Invoke(1);
        return draws;
    }

    /// <returns>The steps that one effective draw took in the last round.</returns>
    private double WarmUp()
    {
        var share = WarmUpProgress / settings.MostWarmUpRounds;
        for (var round = 0; ; round++)
        {
            var thinning = Math.Max(1, (settings.FirstRoundSteps << round) / WarmUpDrawsPerChain);
            var draws = Advance(new(WarmUpDrawsPerChain, thinning, Adapt: true, round * share, (round + 1) * share));
            var mixing = ChainDiagnostics.Worst(draws.Columns(), chains.Length, parallelism);
            var ess = Math.Min(mixing.EssBulk, mixing.EssTail);
            if (settings.IndependenceJumps)
                jumpShare = Math.Clamp(3.0 * chains.Sum(chain => chain.AcceptedJumps) / Math.Max(1, chains.Sum(chain => chain.Jumps)), 0.2, 0.85);

            // The first round still holds the dispersed starts.
            if (round > 0)
                Follow(draws);
            if (round + 1 >= settings.MostWarmUpRounds || (round > 0 && mixing.RHat < 1.03 && ess > 0.15 * draws.Count))
                return draws.Count * thinning / ess;
        }
    }

    private void Follow(ChainDraws draws)
    {
        if (Gaussian.FromSample(draws.Points, dimension) is { } pooled)
            Array.ForEach(chains, chain => chain.Follow(pooled));
    }

    private ChainDraws Advance(Stage stage)
    {
        var points = new double[chains.Length * stage.DrawsPerChain * dimension];
        var (total, done) = ((long)chains.Length * stage.Steps, 0L);
        void Report(int steps)
        {
            parallelism.CancellationToken.ThrowIfCancellationRequested();
            progress?.Invoke(double.Lerp(stage.ProgressFrom, stage.ProgressTo, (double)Interlocked.Add(ref done, steps) / total));
        }

        Parallel.For(0, densities.Length, parallelism, group => AdvanceGroup(group, stage, points, Report));
        evaluations += total;
        return new(chains.Length, dimension, points, evaluations);
    }

    private void AdvanceGroup(int group, Stage stage, double[] points, Action<int> report)
    {
        var first = group * GroupSize;
        var members = chains.AsSpan(first, Math.Min(GroupSize, chains.Length - first));
        Span<double> proposals = new double[members.Length * dimension], values = new double[members.Length];
        for (var step = 1; step <= stage.Steps; step++)
        {
            for (var i = 0; i < members.Length; i++)
                members[i].Propose(proposals.Slice(i * dimension, dimension), jumpShare);
            densities[group].Evaluate(proposals, values);
            for (var i = 0; i < members.Length; i++)
            {
                members[i].Decide(proposals.Slice(i * dimension, dimension), values[i], stage.Adapt);
                if (step % stage.Thinning == 0)
                    members[i].Point.CopyTo(points.AsSpan(((first + i) * stage.DrawsPerChain + step / stage.Thinning - 1) * dimension));
            }

            if (step % StepsBetweenReports == 0)
                report(StepsBetweenReports * members.Length);
        }

        report(stage.Steps % StepsBetweenReports * members.Length);
    }

    private readonly record struct Stage(int DrawsPerChain, int Thinning, bool Adapt, double ProgressFrom, double ProgressTo)
    {
        public int Steps => DrawsPerChain * Thinning;
    }
}
