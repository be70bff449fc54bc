using MathNet.Numerics.Distributions;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Tests.Inference;

public sealed class AdaptiveMetropolisTests
{
    private static readonly Gaussian PoorGuide = Gaussian.FromCovariance([1, 1], [1, 0, 0, 1])!;

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_narrow_ridge_is_sampled_from_a_poor_guide(bool jumps)
    {
        var draws = Sample(x => -0.5 * (Square((x[0] - 3) / 10) + Square((x[1] - x[0]) / 0.01)), jumps);
        AssertFollows(draws, x => x[0], x => Normal.CDF(3, 10, x));
        AssertFollows(draws, x => x[1] - x[0], x => Normal.CDF(0, 0.01, x));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_skewed_target_with_an_impossible_region_is_sampled(bool jumps)
    {
        var draws = Sample(x => 2 * Math.Log(x[0]) - x[0] - 0.5 * Square(x[1] - Math.Log(x[0])), jumps);
        AssertFollows(draws, x => x[0], x => Gamma.CDF(3, 1, x));
        AssertFollows(draws, x => x[1] - Math.Log(x[0]), x => Normal.CDF(0, 1, x));
    }

    [Fact]
    public void The_check_rejects_a_distribution_that_is_slightly_too_wide()
    {
        var draws = Sample(Standard);
        var ess = ChainDiagnostics.Worst(draws.Columns(), draws.Chains, new()).EssBulk;
        Assert.True(Kolmogorov.Accepts(draws.Columns()[0], x => Normal.CDF(0, 1, x), ess));
        Assert.False(Kolmogorov.Accepts(draws.Columns()[0], x => Normal.CDF(0, 1.15, x), ess));
    }

    [Fact]
    public void Chains_trapped_in_separate_modes_are_not_converged()
    {
        var draws = Sample(x => -0.5 * (Square((Math.Abs(x[0] - 1) - 2) / 1e-3) + Square(x[1])), jumps: false);
        Assert.False(ChainDiagnostics.Worst(draws.Columns(), draws.Chains, new()).Converged);
    }

    [Fact]
    public void The_seed_alone_fixes_the_draws()
    {
        Assert.Equal(Sample(Standard, threads: 1).Points, Sample(Standard, threads: 4).Points);
        Assert.NotEqual(Sample(Standard).Points, Sample(Standard, seed: 2).Points);
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        List<double> seen = [];
        AdaptiveMetropolis.Sample(() => new PointwiseDensity(Standard), PoorGuide, new(1000), new(1), new() { MaxDegreeOfParallelism = 1 }, seen.Add);
        Assert.Equal(seen.Order(), seen);
        Assert.Equal(1, seen[^1]);
    }

    [Fact]
    public void Cancelling_stops_the_run()
    {
        using var source = new CancellationTokenSource();
        Assert.ThrowsAny<OperationCanceledException>(() => AdaptiveMetropolis.Sample(
            () => new PointwiseDensity(Standard), PoorGuide, new(1000), new(1), new() { CancellationToken = source.Token }, _ => source.Cancel()));
    }

    private static double Square(double x) => x * x;

    private static double Standard(double[] x) => -0.5 * x.Sum(Square);

    private static ChainDraws Sample(Func<double[], double> logDensity, bool jumps = true, int threads = 1, int seed = 1) => AdaptiveMetropolis.Sample(
        () => new PointwiseDensity(logDensity), PoorGuide, new(20_000) { IndependenceJumps = jumps }, new(seed), new() { MaxDegreeOfParallelism = threads });

    private static void AssertFollows(ChainDraws draws, Func<double[], double> quantity, Func<double, double> distribution)
    {
        double[] values = [.. Enumerable.Range(0, draws.Count).Select(i => quantity(draws[i].ToArray()))];
        var diagnostics = ChainDiagnostics.Worst([values], draws.Chains, new());
        Assert.True(diagnostics.Converged, diagnostics.ToString());
        Assert.True(Kolmogorov.Accepts(values, distribution, diagnostics.EssBulk));
    }
}
