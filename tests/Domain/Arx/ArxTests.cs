using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Arx;
using Wallflux.Domain.Results;
using Wallflux.Domain.Simulation;
using static Wallflux.Domain.Campaigns.ChannelRole;
using static Wallflux.Tests.Support.SimulatedWalls;

namespace Wallflux.Domain.Tests.Arx;

public class ArxTests
{
    [Fact]
    public void Model_A_finds_the_insulation_system_under_a_steady_outside()
    {
        var result = Run(Heated(swing: 0));

        Assert.Equal(ResultScope.InsulationSystem, result.Scope);
        Assert.Equal(1, result.RValue.Estimate / ResistanceOf(Insulated[..2]), 0.1);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "unsteadyOutside");
        Assert.Equal(Details(result).Estimate, Details(result).AgainstDuration[^1]);
    }

    [Theory]
    [InlineData(ArxModel.A, "unsteadyOutside")]
    [InlineData(ArxModel.C, "twoInputsUnreliable")]
    public void A_swinging_outside_is_never_reliable(ArxModel model, string code)
    {
        var result = Run(Heated(swing: 7), new() { Model = model });

        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Code == code);
    }

    [Fact]
    public void Three_passive_weeks_with_a_gap_give_the_whole_wall()
    {
        var record = Winter(Brick).Log(504, new(1), OnePlate).Changed((_, i, value) => i is > 900 and < 960 ? double.NaN : value);

        var result = Run(SurveyOf(record));

        Assert.Equal(0.47, result.RValue.Estimate, 0.01);
        Assert.Equal((Verdict.Reliable, ResultScope.WholeWall), (result.Verdict, result.Scope));
    }

    // q(k) = 0.6 q(k - 1) + 0.2 (Ti - Te) + noise is a true ARX process, whose R is 0.4 / 0.2.
    [Fact]
    public void The_propagated_deviation_matches_the_scatter_of_a_true_arx_process()
    {
        var scores = Enumerable.Range(1, 100).Select(seed =>
        {
            var random = new RandomStream(seed);
            double[] Noisy(double mean) => [.. Enumerable.Range(0, 200).Select(_ => mean + 3 * random.Normal())];
            var (inside, outside, flux) = (Noisy(20), Noisy(0), Noisy(10));
            for (var k = 1; k < flux.Length; k++)
                flux[k] = 0.6 * flux[k - 1] + 0.2 * (inside[k] - outside[k]) + 0.1 * random.Normal();
            var channels = new Dictionary<ChannelRole, double[]> { [InteriorHeatFlux] = flux, [InteriorSurfaceTemperature] = inside, [ExteriorSurfaceTemperature] = outside };
            var estimate = Details(Run(SurveyOf(new(DateTimeOffset.UnixEpoch, 3600, channels)), new() { Order = 1 })).Estimate;
            return (estimate.Resistance - 2) / estimate.StandardDeviation;
        });

        Assert.InRange(Math.Sqrt(scores.Average(score => score * score)), 0.8, 1.25);
    }

    [Theory]
    [InlineData(ArxModel.A, null, "unsuitedProtocol")]
    [InlineData(ArxModel.B, null, "missingChannel")]
    [InlineData(ArxModel.C, 60, "recordTooShort")]
    public void What_a_passive_record_cannot_support_is_refused(ArxModel model, int? order, string code)
    {
        var survey = SurveyOf(Winter(Brick).Log(72, new(1), OnePlate));

        Assert.Equal(code, Assert.Throws<UnusableDataException>(() => Run(survey, new() { Model = model, Order = order })).Code);
    }

    private static Survey Heated(double swing)
    {
        const double start = 12 * 3600;
        var simulation = new ReferenceRecord(Insulated, t => 15 + 15 * (1 - Math.Exp(-Math.Max(t - start, 0) / 3600)), t => 5 + swing * Math.Sin(Math.Tau * t / 86400))
        {
            StepSeconds = 60,
            DaysBefore = 3,
            TemperatureNoise = 0.01,
            FluxNoise = 0.1,
        };
        return new(simulation.Log(20, new(1), OnePlate), new(ProtocolKind.HeatedRoom, simulation.Start.AddSeconds(start)), new(WallType.InternallyInsulated), new(0, 0));
    }

    private static EstimationResult Run(Survey survey, ArxOptions? options = null) => new ArxMethod().Estimate(survey, options ?? new(), new(Seed: 1)).Result;

    private static ArxDetails Details(EstimationResult result) => Assert.IsType<ArxDetails>(result.Details);
}
