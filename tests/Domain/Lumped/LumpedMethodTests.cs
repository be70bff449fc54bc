using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Lumped;
using Wallflux.Domain.Results;
using static Wallflux.Domain.Tests.Lumped.LumpedRuns;

namespace Wallflux.Domain.Tests.Lumped;

public sealed class LumpedMethodTests
{
    private const double BrickResistance = 0.4;
    private static readonly WallRecord Record = BrickRecord();

    [Fact]
    public void A_brick_wall_gives_a_reliable_result_with_draws_and_a_fitted_series()
    {
        var (result, fit, draws) = Fit(new Survey(Record), new() { Draws = 2000 });
        Assert.Equal(Verdict.Reliable, result.Verdict);
        AssertNear(BrickResistance, result.RValue.Estimate, 0.05);
        Assert.Equal(["rValue", "R1", "R2", "R3", "C1", "C2", "T1", "T2"], draws!.Columns.Select(column => column.Name));
        Assert.Equal(2000, draws.Chains * draws.DrawsPerChain);
        Assert.Equal(draws.Columns[0].Values[7], draws.Columns.Skip(1).Take(3).Sum(column => column.Values[7]), 1e-12);
        Assert.Equal(Record.Start, fit!.Start);
        Assert.All(fit.Channels, channel => AssertNear(channel.Measured.Average(), channel.Modelled.Average(), 0.05));

        // A gain error of 5 % in R, diluted by the films.
        var u = result.UValue.Estimate;
        AssertNear(Math.Sqrt(0.05 * 0.05 + 2 * Math.Pow(0.1 / 10, 2)) * BrickResistance * u * u, ((LumpedDetails)result.Details).UValueSystematicError, 0.1);
    }

    [Fact]
    public void The_seed_alone_fixes_the_draws()
    {
        static double[] Draws(int seed, int threads) => Fit(new(Record), new() { Draws = 400 }, seed, threads).Draws!.Columns[0].Values;
        Assert.Equal(Draws(1, 1), Draws(1, 3));
        Assert.NotEqual(Draws(1, 1), Draws(2, 1));
    }

    [Fact]
    public void A_wall_that_is_one_mass_is_not_given_two()
    {
        var record = Winter([new(0.1, 0), new(1e-4, 2e5), new(0.3, 0)]).Log(72, new(1), InnerFlux, OuterFlux, InnerSurface, OuterSurface);
        var result = Fit(record, Map).Result;
        Assert.True(((LumpedDetails)result.Details).LogOdds < 0);
        Assert.Equal([0.1, 0.3, 2e5], result.Parameters.Take(3).Select(parameter => parameter.Estimate), (a, b) => Math.Abs(a / b - 1) < 0.02);
    }

    [Fact]
    public void A_well_insulated_wall_in_a_hot_climate_lies_within_the_uniform_prior()
    {
        var wall = Winter([new(0.05, 0), new(1e-4, 2e4), new(9, 0)]) with { Inside = t => 33 + Math.Sin(t / 9000), Outside = t => 48 + 5 * Math.Sin(t / 14000) };
        var result = Fit(wall.Log(72, new(1), InnerFlux, InnerSurface, OuterSurface), Map with { Masses = 1, Noise = LumpedNoise.Published }).Result;
        AssertNear(9.05, result.RValue.Estimate, 0.03);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "atPriorBound");
    }

    [Fact]
    public void Gaps_and_ragged_ends_are_left_out()
    {
        var record = Record
            .With(InnerFlux, (row, flux) => row % 7 == 0 || row is > 300 and < 340 ? double.NaN : flux)
            .With(OuterSurface, (row, temperature) => row is < 5 or (> 100 and < 120) or > 425 ? double.NaN : temperature);
        var output = Fit(record, Map);
        AssertNear(Fit(Record, Map).Result.RValue.Estimate, output.Result.RValue.Estimate, 0.03);
        Assert.Equal(Record.TimeAt(5), output.Fit!.Start);
    }

    [Theory]
    [InlineData(LumpedNoise.Published, 5, 72)]
    [InlineData(LumpedNoise.Correlated, 5, 72)]
    [InlineData(LumpedNoise.Correlated, 600, 24 * 90)]
    public void A_fine_or_long_record_is_averaged(LumpedNoise noise, double stepSeconds, double hours)
    {
        var record = (Winter(Brick) with { StepSeconds = stepSeconds, DaysBefore = 2 }).Log(hours, new(1), InnerFlux, OuterFlux, InnerSurface, OuterSurface);
        var output = Fit(record, Map with { Noise = noise });
        Assert.InRange(output.Fit!.Channels[0].Modelled.Length, 400, 3000);
        AssertNear(BrickResistance, output.Result.RValue.Estimate, 0.05);
    }

    [Fact]
    public void A_tight_prior_holds_its_parameter()
    {
        var result = Fit(Record, Map with { Masses = 1, C1Median = 123_000, CapacitySpread = 0.01 }).Result;
        AssertNear(123_000, result.HeatCapacity!.Estimate, 0.02);
    }

    [Theory]
    [InlineData("lateralHeatFlow")]
    [InlineData("shortRecord")]
    [InlineData("longGaps")]
    [InlineData("poorFit")]
    [InlineData("biasedResiduals")]
    [InlineData("atPriorBound")]
    [InlineData("notConverged")]
    [InlineData("wideInterval")]
    public void A_fault_lowers_the_verdict_and_is_named(string code)
    {
        var output = code switch
        {
            "lateralHeatFlow" => Fit(new Survey(Record) { Protocol = new(ProtocolKind.HeatedPatch, size: 0.6) }, Map),
            "shortRecord" => Fit(Record.Slice(0, 72), Map),
            "longGaps" => Fit(Record.With(InnerSurface, (row, value) => row is > 100 and < 200 ? double.NaN : value), Map),
            "poorFit" => Fit(Record.With(InnerFlux, (row, flux) => flux + 20 * Math.Sin(row / 5.0)), Map),
            "biasedResiduals" => Fit(Record.With(OuterFlux, (_, flux) => 1.5 * flux), Map),
            "atPriorBound" => Fit(Record.With(InnerFlux, (_, flux) => flux / 1000), Map with { Fluxes = FittedFluxes.Interior, Prior = LumpedPrior.Uniform }),
            "notConverged" => Fit(Record, new() { Draws = 100 }),
            _ => Fit((Winter(Brick) with { Outside = t => 18 + 4 * Math.Sin(t / 14000) }).Log(30, new(1), InnerFlux, InnerSurface, OuterSurface), new()),
        };
        Assert.Equal(Verdict.Inconclusive, output.Result.Verdict);
        Assert.Contains(output.Result.Warnings, warning => warning.Code == code);
    }

    [Theory]
    [InlineData(InnerFlux, FittedFluxes.Interior)]
    [InlineData(OuterFlux, FittedFluxes.Exterior)]
    [InlineData(OuterFlux, FittedFluxes.Both)]
    public void A_plate_fitted_backwards_is_never_reliable(ChannelRole plate, FittedFluxes fluxes)
    {
        var result = Fit(Record.With(plate, (_, flux) => -flux), new() { Fluxes = fluxes }).Result;
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Message.Contains("direction", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("missingChannel")]
    [InlineData("recordTooShort")]
    [InlineData("noHeatFlux")]
    [InlineData("noTemperatureDifference")]
    public void Unusable_data_are_refused(string code)
    {
        var record = code switch
        {
            "missingChannel" => Record.With(OuterFlux, (_, _) => double.NaN),
            "recordTooShort" => Record.Slice(0, 20),
            "noHeatFlux" => Record.With(InnerFlux, (_, _) => 0),
            _ => Record.With(OuterSurface, (row, _) => Record[InnerSurface][row]),
        };
        Assert.Equal(code, Assert.Throws<UnusableDataException>(() => Fit(record, Map with { Fluxes = FittedFluxes.Both })).Code);
    }

    [Fact]
    public void Stored_heat_matches_the_balance_of_the_two_plates()
    {
        var wall = Winter([new(0.1, 0), new(1e-4, 2e5), new(0.3, 0)]) with { Outside = seconds => 5 + Math.Max(seconds, 0) / 40_000 };
        var record = wall.Log(72, new(1), InnerFlux, OuterFlux, InnerSurface, OuterSurface);
        var balance = (record[InnerFlux].ToArray().Sum() - record[OuterFlux].ToArray().Sum()) * record.StepSeconds;
        AssertNear(balance, FittedMass.StoredHeatChange(record, Boundaries.Of(record), new(1))!.Value, 0.05);
        Assert.Null(FittedMass.StoredHeatChange(record.Slice(0, 10), Boundaries.Of(record), new(1)));
    }
}
