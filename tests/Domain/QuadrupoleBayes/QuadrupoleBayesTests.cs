using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.QuadrupoleBayes;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using Wallflux.Tests.Support;
using static Wallflux.Domain.Tests.QuadrupoleBayes.HeatedRuns;

namespace Wallflux.Domain.Tests.QuadrupoleBayes;

public class QuadrupoleBayesTests
{
    [Fact]
    public void An_insulated_wall_is_found_ever_more_closely_hour_by_hour()
    {
        var result = Run(Insulated, hourly: true).Result;
        var hourly = ((QuadrupoleBayesDetails)result.Details).Hourly;
        Assert.InRange(result.RValue.Estimate / Truth, 0.9, 1.1);
        Assert.InRange(Truth, result.RValue.Lower, result.RValue.Upper);
        Assert.Contains(result.Warnings, warning => warning.Code == "measuredDrive");
        Assert.Equal(24, hourly.Count);
        Assert.True(hourly[^1].Upper / hourly[^1].Lower < hourly[0].Upper / hourly[0].Lower);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_applied_flux_drives_the_model_and_needs_a_plate_to_fix_the_film(bool withPlate)
    {
        var result = Run(Applied(withPlate)).Result;
        Assert.InRange(result.RValue.Estimate / Truth, 0.85, 1.15);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "measuredDrive");
        Assert.Equal(!withPlate, result.Warnings.Any(warning => warning.Code == "innerFilmAssumed"));
    }

    [Fact]
    public void Sideways_flow_in_a_single_leaf_is_owned_up_to()
    {
        var result = Run(SingleLeaf).Result;
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Code == "lateralFlow");
        Assert.InRange(0.015 / 0.4 + 0.35 / 0.15, result.RValue.Lower, result.RValue.Upper);
    }

    [Fact]
    public void A_light_block_behind_the_insulation_lies_within_the_interval()
    {
        Layer[] layers = [Layer.Of(0.0125, 0.25, 0.8e6), Layer.Of(0.12, 0.035, 4e4), Layer.Of(0.2, 0.16, 0.7e6)];
        var result = Run(SimulatedWalls.PatchTest(layers, WallType.InternallyInsulated)).Result;
        Assert.InRange(SimulatedWalls.ResistanceOf(layers), result.RValue.Lower, result.RValue.Upper);
        Assert.Contains(result.Warnings, warning => warning.Code == "outerLayersUnseen");
    }

    [Fact]
    public void A_gap_is_bridged_and_the_seed_fixes_the_draws()
    {
        var survey = Insulated with { Record = Insulated.Record.Changed((_, i, value) => i is > 1500 and < 1600 ? double.NaN : value) };
        var (one, two) = (Run(survey, threads: 1), Run(survey));
        Assert.InRange(one.Result.RValue.Estimate / Truth, 0.9, 1.1);
        Assert.Equal(one.Draws!.Columns[0].Values, two.Draws!.Columns[0].Values);
    }

    [Fact]
    public void An_hour_of_heating_is_refused() =>
        Assert.Equal("recordTooShort", Assert.Throws<UnusableDataException>(() => Run(Insulated with { Record = Insulated.Record.Slice(0, 240) })).Code);

    [Fact]
    public void A_passive_record_is_driven_by_its_measured_flux()
    {
        var drive = HeatedDrive.Of(Applied(withPlate: true) with { Protocol = Protocol.Passive });
        Assert.Equal(new(ChannelRole.InteriorHeatFlux, ChannelRole.ExteriorSurfaceTemperature), drive);
    }

    private static MethodOutput Run(Survey survey, bool hourly = false, int threads = 2) =>
        new QuadrupoleBayesMethod().Estimate(survey, new QuadrupoleBayesOptions { Hourly = hourly }, new(1, threads));
}
