using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using static Wallflux.Domain.Tests.Lumped.LumpedRuns;

namespace Wallflux.Domain.Tests.Lumped;

/// <summary>Walls that no circuit describes exactly: the interval must hold all the same.</summary>
public sealed class CoverageTests(ITestOutputHelper output)
{
    [Fact]
    public void Random_walls_are_covered_and_none_is_confidently_wrong()
    {
        var fits = Enumerable.Range(0, 36).Select(FitRandomWall).ToArray();
        bool Inside((double Truth, EstimationResult Result) fit) => fit.Truth >= fit.Result.RValue.Lower && fit.Truth <= fit.Result.RValue.Upper;
        double Error((double Truth, EstimationResult Result) fit) => Math.Abs(fit.Result.RValue.Estimate / fit.Truth - 1);
        var reliable = fits.Where(fit => fit.Result.Verdict == Verdict.Reliable).ToArray();
        output.WriteLine($"Of {fits.Length}: {fits.Count(fit => Error(fit) <= 0.1)} within 10 %, {fits.Count(Inside)} inside, {reliable.Length} reliable.");

        Assert.DoesNotContain(reliable, fit => Error(fit) > 0.15 && !Inside(fit));
        Assert.True(fits.Count(Inside) >= 0.85 * fits.Length);
        Assert.True(reliable.Length >= fits.Length / 4);
    }

    private static (double Truth, EstimationResult Result) FitRandomWall(int seed)
    {
        var random = new RandomStream(seed);
        Layer Masonry() => Layer.Of(random.Uniform(0.1, 0.45), random.Uniform(0.4, 1.6), random.Uniform(1.1e6, 2e6));
        var (board, insulation) = (Layer.Of(0.013, 0.3, 0.9e6), Layer.Of(random.Uniform(0.04, 0.3), 0.035, 4e4));
        Layer[] layers = (seed % 4) switch
        {
            0 => [board, Masonry()],
            1 => [board, insulation, Masonry()],
            2 => [board, Masonry(), insulation, board],
            _ => [board, insulation, board],
        };
        ChannelRole[] roles = (seed % 3) switch
        {
            0 => [InnerFlux, InnerSurface, OuterSurface],
            1 => [InnerFlux, OuterFlux, InnerSurface, OuterSurface],
            _ => [InnerFlux, ChannelRole.InteriorAirTemperature, ChannelRole.ExteriorAirTemperature],
        };
        return (layers.Sum(layer => layer.Resistance), Fit(Winter(layers, seed + 100).Log(72, random, roles), new()).Result);
    }
}
