using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Layered;
using Wallflux.Domain.Methods.Layered.Reporting;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using Wallflux.Tests.Support;
using static Wallflux.Domain.Campaigns.ChannelRole;
using static Wallflux.Tests.Support.SimulatedWalls;

namespace Wallflux.Domain.Tests.Layered;

public class LayeredTests
{
    private static readonly WallRecord BrickRecord = Winter(Brick).Log(72, new(1), [.. OnePlate, ExteriorHeatFlux]);
    private static readonly LayeredOptions InnerPlate = new() { Fluxes = FittedFluxes.Interior };

    [Fact]
    public void An_unknown_wall_gets_its_resistance_capacity_structure_and_daily_response()
    {
        var truth = DailyResponse.Of([Layer.Film(0.13), .. Brick, Layer.Film(0.04)]);

        var output = RunLayered(SurveyOf(BrickRecord) with { Wall = new(targetUValue: 1.8) });

        var (result, details) = (output.Result, (LayeredDetails)output.Result.Details);
        Holds(ResistanceOf(Brick), result.RValue, 0.04);
        Holds(Brick.Sum(layer => layer.Capacity), result.HeatCapacity!, 0.15);
        Holds(truth.TimeShiftHours, details.Dynamics.TimeShiftHours, 0.1);
        Holds(truth.DecrementFactor, details.Dynamics.DecrementFactor, 0.25);
        Holds(truth.InnerArealCapacity, details.Dynamics.InnerArealCapacity, 0.05);
        Assert.Equal((Verdict.Reliable, "solidMasonry", 1.0), (result.Verdict, details.Structure, result.ProbabilityOfMeetingTarget));
        Assert.Equal(1, result.UncertaintyBudget.Sum(share => share.Share), 1e-9);
        Assert.Equal(output.Draws!.Columns[0].Values[7], output.Draws.Columns.Where(column => column.Name[0] == 'R').Sum(column => column.Values[7]), 1e-12);
        Assert.All(output.Fit!.Channels, channel => Assert.InRange(channel.Measured.Zip(channel.Modelled, (a, b) => Math.Abs(a - b)).Average(), 0.1, 1.5));
    }

    [Theory]
    [InlineData(1, 24, 0.2)]
    [InlineData(3600, 72, 0.12)]
    [InlineData(600, 6, 1.5)]
    [InlineData(3600, 8760, 0.04)]
    public void Any_step_and_length_give_an_interval_that_holds(double step, double hours, double halfWidth)
    {
        var record = (Winter(Insulated) with { StepSeconds = step, DaysBefore = 4 }).Log(hours, new(1), OnePlate);

        Holds(ResistanceOf(Insulated), RunLayered(SurveyOf(record, WallType.InternallyInsulated)).Result.RValue, halfWidth);
    }

    [Theory]
    [InlineData(InteriorAirTemperature, ExteriorAirTemperature)]
    [InlineData(InteriorAirTemperature, ExteriorSurfaceTemperature)]
    [InlineData(InteriorSurfaceTemperature, ExteriorAirTemperature)]
    public void Air_temperatures_on_either_side_give_r_and_u(ChannelRole inside, ChannelRole outside)
    {
        var record = Winter(Brick).Log(72, new(1), InteriorHeatFlux, inside, outside);

        var result = RunLayered(SurveyOf(record, WallType.SolidMasonry), new() { Shaded = true }).Result;

        Holds(ResistanceOf(Brick), result.RValue, 0.15);
        Holds(1 / (ResistanceOf(Brick) + 0.17), result.UValue, 0.05);
    }

    [Fact]
    public void Sun_on_the_wall_widens_the_interval_unless_it_is_logged()
    {
        static double Sun(double seconds) => Math.Max(0, -(160 + 90 * Math.Sin(seconds / 50_000)) * Math.Cos(Math.Tau * seconds / 86400));
        var shade = Winter(Brick);
        var solAir = (shade with { Outside = t => shade.Outside(t) + 0.7 * 0.04 * Sun(t) }).Log(72, new(1), InteriorHeatFlux, InteriorAirTemperature, ExteriorAirTemperature);
        var air = solAir.Changed((role, i, value) => role == ExteriorAirTemperature ? value - 0.7 * 0.04 * Sun((i + 0.5) * 600) : value);
        var channels = air.Roles.ToDictionary(role => role, role => air[role].ToArray());
        channels[SolarIrradiance] = [.. Enumerable.Range(0, air.Count).Select(i => Sun((i + 0.5) * 600))];

        var guessed = RunLayered(SurveyOf(air, WallType.SolidMasonry)).Result;
        var logged = RunLayered(SurveyOf(new(air.Start, 600, channels), WallType.SolidMasonry)).Result;

        Holds(1 / (ResistanceOf(Brick) + 0.17), guessed.UValue, 0.2);
        Holds(1 / (ResistanceOf(Brick) + 0.17), logged.UValue, 0.9 * (guessed.UValue.Upper - guessed.UValue.Lower) / 2 / guessed.UValue.Estimate);
        Assert.Contains(guessed.Warnings, warning => warning.Code == "sunNotLogged");
    }

    [Fact]
    public void Gaps_in_any_channel_leave_the_interval_true()
    {
        var record = BrickRecord.Changed((role, i, value) =>
            i is (> 100 and < 190) or < 3 || (role == InteriorHeatFlux && i % 7 == 0) || (role == ExteriorSurfaceTemperature && i is > 300 and < 330) ? double.NaN : value);

        Holds(ResistanceOf(Brick), RunLayered(SurveyOf(record, WallType.SolidMasonry), InnerPlate).Result.RValue, 0.12);
    }

    [Fact]
    public void Declared_sensor_errors_are_in_the_full_interval_only()
    {
        var record = BrickRecord.Changed((role, _, value) => role switch { InteriorHeatFlux => 1.07 * value, InteriorSurfaceTemperature => value - 0.12, _ => value });

        var rValue = RunLayered(SurveyOf(record, WallType.SolidMasonry) with { Sensors = Sensors.Typical }).Result.RValue;

        Holds(ResistanceOf(Brick), rValue, 0.12);
        Assert.InRange(rValue.Statistical!.Upper, rValue.Estimate, 0.98 * ResistanceOf(Brick));
    }

    [Fact]
    public void Given_layers_are_reported_by_name_and_a_wrong_conductivity_is_corrected()
    {
        var wall = new WallDescription(layers: [new("board", 0.0125, 0.25), new("wool", 0.1, 0.025), new("block", 0.2), new(thickness: 0.015)]);

        var result = RunLayered(SurveyOf(Winter(Insulated).Log(72, new(1), OnePlate)) with { Wall = wall }).Result;

        var layers = ((LayeredDetails)result.Details).Layers;
        Assert.Equal(["board", "wool", "block", "layer 4"], layers.Select(layer => layer.Name));
        Holds(ResistanceOf(Insulated), result.RValue, 0.08);
        Holds(Insulated[1].Resistance, layers[1].Resistance, 0.25);
    }

    [Theory]
    [InlineData("backwards", "biasedResiduals")]
    [InlineData("outerReadsHalf", "platesDisagree")]
    [InlineData("knocked", "disturbance")]
    [InlineData("wrongType", "atPriorBound")]
    public void A_fault_is_named_and_never_called_reliable(string fault, string code)
    {
        var record = BrickRecord.Changed((role, i, value) => (fault, role) switch
        {
            ("backwards", InteriorHeatFlux) => -value,
            ("outerReadsHalf", ExteriorHeatFlux) => value / 2,
            ("knocked", InteriorHeatFlux) when i is > 200 and < 206 => value + 8,
            _ => value,
        });
        var survey = SurveyOf(record, fault == "wrongType" ? WallType.InternallyInsulated : WallType.SolidMasonry) with { Sensors = Sensors.Typical };

        var result = RunLayered(survey, fault is "outerReadsHalf" or "wrongType" ? new() : InnerPlate).Result;

        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(code, result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void The_seed_fixes_the_draws_whatever_the_thread_count()
    {
        double[] Draws(long seed, int threads) => RunLayered(SurveyOf(BrickRecord, WallType.Cavity), InnerPlate, seed, threads).Draws!.Columns[0].Values;
        var first = Draws(5, 1);

        Assert.Equal(first, Draws(5, 2));
        Assert.NotEqual(first, Draws(6, 2));
    }

    [Fact]
    public void The_likelihood_allocates_nothing()
    {
        var likelihood = new StructureFit(LayeredMethod.Digest(SurveyOf(BrickRecord), new()), Methods.Priors.Structures.All[0], new(1), new()).Likelihood;
        var scores = new Lanes[likelihood.Dimension];
        likelihood.LogLikelihood(scores);
        var before = GC.GetAllocatedBytesForCurrentThread();

        likelihood.LogLikelihood(scores);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Walls_from_the_prior_have_uniform_ranks_and_an_overconfident_posterior_would_not()
    {
        var ranks = Enumerable.Range(1, 32).Select(seed => Calibration.Rank(seed, hours: 48)).ToArray();
        var overconfident = ranks.Select(rank => MathNet.Numerics.Distributions.Normal.CDF(0, 1, 4 * MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, rank))).ToArray();

        Assert.True(Calibration.UniformityP(ranks, bins: 4) > 0.01);
        Assert.True(Calibration.UniformityP(overconfident, bins: 4) < 0.01);
    }

    internal static void Holds(double truth, Quantity quantity, double mostHalfWidth)
    {
        Assert.InRange(truth, quantity.Lower, quantity.Upper);
        Assert.InRange((quantity.Upper - quantity.Lower) / 2 / truth, 0, mostHalfWidth);
    }
}
