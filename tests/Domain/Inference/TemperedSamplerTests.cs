using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Tempering;

namespace Wallflux.Domain.Tests.Inference;

public class TemperedSamplerTests
{
    private const double Width = 0.02, Bend = 0.4;

    // Across the thin ridge y = Bend x^2 the likelihood is a normal density, so the answers follow by quadrature in x.
    private static readonly double[] Grid = [.. Enumerable.Range(-600, 1201).Select(i => i / 100.0)];
    private static readonly double[] Density = [.. Grid.Select(x => Normal.PDF(0, 1, x) * Normal.PDF(0, double.Hypot(1, Width), Bend * x * x) * 0.01)];

    [Fact]
    public void The_evidence_of_a_curved_ridge_matches_quadrature() =>
        Assert.Equal(Math.Log(Density.Sum()), TemperedSampler.Run(Pool(2), 2048, new(1)).LogEvidence, 0.15);

    [Fact]
    public void Chains_on_a_curved_ridge_have_the_right_spread_and_mix_well()
    {
        var draws = Draw(threads: 2);
        var (x, y) = (draws.Column(4), draws.Column(5));

        Assert.Equal(Math.Sqrt(Grid.Zip(Density, (value, weight) => value * value * weight).Sum() / Density.Sum()), x.StandardDeviation(), 0.025);
        Assert.Equal(Width, x.Zip(y, (a, b) => b - Bend * a * a).StandardDeviation(), 0.001);
        Assert.Equal(1, draws.Column(0).StandardDeviation(), 0.03);
        Assert.True(ChainDiagnostics.Worst([LaneChains.ByChain(x), LaneChains.ByChain(y)], LaneChains.Count, new()).Converged);
    }

    [Fact]
    public void The_thread_count_changes_no_draw() => Assert.Equal(Draw(threads: 1).Column(5), Draw(threads: 3).Column(5));

    private static WalkerPool Pool(int threads) => new(() => new Ridge(), new() { MaxDegreeOfParallelism = threads });

    private static PointCloud Draw(int threads)
    {
        var pool = Pool(threads);
        var chains = new LaneChains(pool, TemperedSampler.Run(pool, 1024, new(1)), new(2));
        return chains.Sample(1000, targetEss: 16_000, mostSteps: 20_000);
    }

    private sealed class Ridge : ILaneLikelihood
    {
        public int Dimension => 6;

        public int CurvedDimension => 2;

        public Lanes LogLikelihood(ReadOnlySpan<Lanes> scores)
        {
            var miss = (scores[5] - Bend * scores[4] * scores[4]) / Width;
            return -0.5 * miss * miss - LaneMath.All(Math.Log(Width * Math.Sqrt(Math.Tau)));
        }
    }
}
