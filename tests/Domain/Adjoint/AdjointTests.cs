using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Adjoint;
using Wallflux.Domain.Methods.HeatedSurface;
using Wallflux.Domain.Methods.QuadrupoleBayes;
using Wallflux.Domain.Results;
using static Wallflux.Domain.Tests.QuadrupoleBayes.HeatedRuns;

namespace Wallflux.Domain.Tests.Adjoint;

public class AdjointTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_adjoint_gradient_matches_central_differences(bool applied)
    {
        const double step = 1e-4;
        var (misfit, random) = (MisfitOf(applied ? Applied(withPlate: true) : Insulated), new RandomStream(3));
        for (var trial = 0; trial < 5; trial++)
        {
            double[] point = [.. misfit.Wall.Priors.Select(_ => random.Normal())];
            misfit.Value(point);
            var gradient = misfit.Gradient();
            double Moved(int j, double by) => misfit.Value([.. point.Select((score, k) => k == j ? score + by : score)]);
            for (var j = 0; j < point.Length; j++)
                Assert.Equal((Moved(j, step) - Moved(j, -step)) / (2 * step), gradient[j], 1e-6 * gradient.Max(Math.Abs));
        }
    }

    [Fact]
    public void The_finite_elements_follow_the_quadrupoles()
    {
        var misfit = MisfitOf(Insulated);
        var point = new double[SurfaceModel.DimensionOf(misfit.Wall)];
        var exact = new SurfaceModel(SurfaceBlocks.EverySample(misfit.Test), misfit.Wall, 0, 1).Predict(point);
        var errors = misfit.Predict(point).Zip(exact, (element, quadrupole) => Math.Abs(element - quadrupole)).Where((_, i) => double.IsFinite(misfit.Test.Surface[i]));
        Assert.InRange(errors.Max(), 0, 0.01 * misfit.Test.Range);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_insulated_wall_is_found_with_a_misfit_above_the_threshold(bool applied)
    {
        var result = Run(applied ? Applied(withPlate: true) : Insulated, new());
        var details = (AdjointDetails)result.Details;
        Assert.InRange(result.RValue.Estimate / Truth, 0.8, 1.2);
        Assert.InRange(Truth, result.RValue.Lower, result.RValue.Upper);
        Assert.True(details.Misfit > details.Threshold);
        Assert.True(details.ContourInterval.Lower < details.ContourInterval.Upper);
    }

    [Fact]
    public void The_discrepancy_principle_stops_just_short_of_the_given_error()
    {
        var details = (AdjointDetails)Run(Insulated, new() { ModellingError = 0.5 }).Details;
        Assert.Equal("discrepancy", details.ChosenBy);
        Assert.InRange(details.Misfit / (0.25 * 24 * 3600), 1, 1.15);
    }

    [Fact]
    public void The_corner_lies_where_the_misfit_stops_falling()
    {
        RegularisedFit[] fits = [new(5, [1], 1000), new(4, [1.1], 100), new(3, [1.2], 10), new(2, [5], 9), new(1, [25], 8)];
        Assert.Same(fits[2], LCurve.Corner(fits));
    }

    [Theory]
    [InlineData(WallType.InternallyInsulated, 12, 0.14)]
    [InlineData(WallType.InternallyInsulated, 72, 0.33)]
    [InlineData(WallType.SingleLeaf, 24, 0.58)]
    public void The_thresholds_give_the_published_temperature_errors(WallType type, double hours, double kelvin) =>
        Assert.Equal(kelvin, Math.Sqrt(ModellingError.Published(type, hours) / (hours * 3600)), 0.005);

    private static WallMisfit MisfitOf(Survey survey) => new(new(survey), FixedLayers.For(survey)[0]);

    private static EstimationResult Run(Survey survey, AdjointOptions options) => new AdjointMethod().Estimate(survey, options, new(1, 1)).Result;
}
