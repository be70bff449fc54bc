using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Quadrupoles;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using Wallflux.Domain.Simulation;
using Wallflux.Tests.Support;

namespace Wallflux.Domain.Tests.Quadrupoles;

public sealed class QuadrupoleMethodTests
{
    private const double Hour = 3600, HoursBefore = 30, Insulation = 2.55;
    private static readonly Layer[] Wall = [Layer.Of(0.0125, 0.25, 0.8e6), Layer.Of(0.1, 0.04, 3e4), Layer.Of(0.2, 0.8, 1e6)];

    [Theory]
    [InlineData(QuadrupoleModel.A, QuadrupoleInputs.PiecewiseLinear)]
    [InlineData(QuadrupoleModel.A, QuadrupoleInputs.PowerFit)]
    [InlineData(QuadrupoleModel.SemiInfinite, QuadrupoleInputs.PiecewiseLinear)]
    [InlineData(QuadrupoleModel.SemiInfinite, QuadrupoleInputs.PowerFit)]
    public void SteadyWeatherNeedsOnlyTheInnerFace(QuadrupoleModel model, QuadrupoleInputs inputs)
    {
        var result = Run(Heated(0), new() { Model = model, Inputs = inputs });
        AssertFinds(Insulation, result, 0.1);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code != "wideInterval");

        // The smooth fit misses part of the rise, and the correlated residuals widen its interval.
        Assert.Equal(inputs == QuadrupoleInputs.PowerFit ? Verdict.Inconclusive : Verdict.Reliable, result.Verdict);
        Assert.Equal(ResultScope.InsulationSystem, result.Scope);
    }

    [Fact]
    public void ModelAWarnsOfASwingOutside()
    {
        var result = Run(Heated(7), new() { Model = QuadrupoleModel.A });
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Code == "unsteadyOutside");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void ModelDFeedsModelCAtAnyPhaseOfTheWeather(int seed)
    {
        var result = Run(Heated(7, seed), new());
        var details = Assert.IsType<QuadrupoleDetails>(result.Details);
        AssertFinds(Insulation, result, 0.05);
        Assert.Equal((QuadrupoleModel.C, "modelD"), (details.Model, details.ThirdLayer?.Source));
        Assert.InRange(details.ThirdLayer!.Resistance, 0.22, 0.28);
        Assert.InRange(details.ThirdLayer.RelativeError, 1e-5, 0.05);
        Assert.True(details.ByDuration[0].StandardDeviation > details.ByDuration[^1].StandardDeviation);
        Assert.DoesNotContain(details.SteadyState, steady => steady.Steady);
    }

    [Fact]
    public void ADescribedThirdLayerIsUsedDespiteGapsAndOffsets()
    {
        var survey = Heated(7);
        var record = survey.Record.Changed((role, i, value) => i % 50 < 3 ? double.NaN : role == ChannelRole.InteriorHeatFlux ? value + 2 : value);
        var result = Run(survey with { Record = record, Wall = new(layers: [new(null, 0.0125), new(null, 0.1), new(null, 0.2, 0.8, 1e6)]) }, new());
        AssertFinds(Insulation, result, 0.05);
        Assert.Equal("wallDescription", Assert.IsType<QuadrupoleDetails>(result.Details).ThirdLayer?.Source);
    }

    [Fact]
    public void ModelBSeesAllOfALightWall()
    {
        var result = Run(Heated(7, layers: Wall[..2]) with { Wall = new(WallType.Lightweight) }, new());
        AssertFinds(Insulation, result, 0.05);
        Assert.Equal(ResultScope.WholeWall, result.Scope);
    }

    [Fact]
    public void SteadyStateCarriesTheSensorsErrors()
    {
        var details = Assert.IsType<QuadrupoleDetails>(Run(Heated(0) with { Sensors = new(0.03, 0) }, new()).Details);
        var steady = Assert.Single(details.SteadyState);
        Assert.True(steady.Steady);
        Assert.Equal(2.8, steady.RValue, 0.02);
        Assert.Equal(2.8 * 0.03, steady.StandardDeviation, 0.002);
    }

    [Fact]
    public void MinutesOfHistoryAreNeverReliable()
    {
        var survey = Heated(2);
        var result = Run(survey with { Record = survey.Record.Between(survey.Protocol.HeatingStart?.AddMinutes(-10), null)! }, new());
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Code == "shortHistory");
    }

    [Theory]
    [InlineData(QuadrupoleModel.B, "missingChannel")]
    [InlineData(QuadrupoleModel.C, "thirdLayerUnknown")]
    [InlineData(QuadrupoleModel.D, "thirdLayerUnknown")]
    public void AModelSaysWhatItLacks(QuadrupoleModel model, string code) =>
        Assert.Equal(code, Assert.Throws<UnusableDataException>(() => Run(Heated(0), new() { Model = model })).Code);

    private static void AssertFinds(double truth, EstimationResult result, double share)
    {
        Assert.Equal(truth, result.RValue.Estimate, share * truth);
        Assert.InRange(truth, result.RValue.Lower, result.RValue.Upper);
    }

    private static EstimationResult Run(Survey survey, QuadrupoleOptions options) => new QuadrupoleMethod().Estimate(survey, options, new(1, 1)).Result;

    private static Survey Heated(double amplitude, int seed = 1, Layer[]? layers = null)
    {
        static double Room(double t) => 15 + 14 * (1 - Math.Exp(-Math.Max(t / Hour - HoursBefore, 0)));
        var reference = new ReferenceRecord(layers ?? Wall, Room, t => 5 + amplitude * Math.Sin(Math.Tau * (t / (24 * Hour) + seed / 4.0)))
        {
            StepSeconds = 60,
            DaysBefore = 3,
            TemperatureNoise = 0.01,
            FluxNoise = 0.1,
        };
        var record = reference.Log(HoursBefore + 8, new(seed), [.. SimulatedWalls.OnePlate, ChannelRole.ExteriorHeatFlux]);
        return new(record, new(ProtocolKind.HeatedRoom, reference.Start.AddHours(HoursBefore)), WallDescription.Unknown, new(0, 0));
    }
}
