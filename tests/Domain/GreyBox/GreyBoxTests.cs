using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.GreyBox;
using Wallflux.Domain.Results;
using Wallflux.Tests.Support;

namespace Wallflux.Domain.Tests.GreyBox;

public class GreyBoxTests
{
    private static readonly WallRecord Winter = SimulatedWalls.Winter(SimulatedWalls.Brick).Log(120, new(1), SimulatedWalls.OnePlate);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Every_structure_passes_the_steady_heat_of_its_resistances_in_series(int number)
    {
        var structure = new RcStructure(number, fitsFilm: true);
        var survey = SimulatedWalls.SurveyOf(Winter);
        var series = new GreyBoxSeries(survey, HeatedDrive.Of(survey));
        var random = new RandomStream(number);
        for (var trial = 0; trial < 10; trial++)
        {
            double[] scores = [.. structure.Parameters.Select(_ => 0.5 * random.Normal())];
            var values = structure.ValuesAt(scores);
            var system = RcEquations.SystemOf(structure, values, series)!;
            double Gain(int input) => system.Feedthrough[input] + system.Rates.Select((rate, mode) => system.Output[mode] * system.Gains[mode][input] / rate).Sum();

            var (wall, film) = (structure.ResistanceAt(scores), values["rsi"]);
            Assert.Equal(wall / (wall + film), Gain(1), 1e-7);
            Assert.Equal(film / (wall + film), Gain(2), 1e-7);

            // Sideways flow carries off some of the heater's flux.
            var kept = Gain(0) * (1 / wall + 1 / film);
            Assert.InRange(kept, RcStructure.IsLateral(number) ? 0.5 : 1 - 1e-7, RcStructure.IsLateral(number) ? 1 - 1e-7 : 1 + 1e-7);
        }
    }

    [Fact]
    public void A_passive_record_with_a_gap_selects_two_masses_and_finds_the_wall()
    {
        var gapped = Winter.Changed((role, i, value) => role == ChannelRole.InteriorHeatFlux && i * 50 / Winter.Count == 20 ? double.NaN : value);
        var result = Run(SimulatedWalls.SurveyOf(gapped)).Result;
        var details = (GreyBoxDetails)result.Details;
        Assert.Equal([1, 3], details.Structures.Select(candidate => candidate.Structure));
        Assert.Equal(3, details.Structure);
        Assert.InRange(result.RValue.Estimate / SimulatedWalls.ResistanceOf(SimulatedWalls.Brick), 0.9, 1.1);
        Assert.InRange(SimulatedWalls.ResistanceOf(SimulatedWalls.Brick), result.RValue.Lower, result.RValue.Upper);
        Assert.Contains(result.Warnings, warning => warning.Code == "measuredDrive");
    }

    [Fact]
    public void Swings_about_a_small_mean_difference_are_not_called_reliable()
    {
        // Heat flow is linear, so lowering the mean difference lowers the mean flux in proportion.
        var lowered = Series.Mean(Winter[ChannelRole.InteriorSurfaceTemperature]) - Series.Mean(Winter[ChannelRole.ExteriorSurfaceTemperature]) - 1;
        var mild = Winter.Changed((role, _, value) => role switch
        {
            ChannelRole.ExteriorSurfaceTemperature => value + lowered,
            ChannelRole.InteriorHeatFlux => value - lowered / SimulatedWalls.ResistanceOf(SimulatedWalls.Brick),
            _ => value,
        });
        var result = Run(SimulatedWalls.SurveyOf(mild)).Result;
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.InRange(SimulatedWalls.ResistanceOf(SimulatedWalls.Brick), result.RValue.Lower, result.RValue.Upper);
    }

    [Fact]
    public void A_patch_tries_all_five_structures_and_is_never_called_reliable()
    {
        var survey = SimulatedWalls.PatchTest(SimulatedWalls.Insulated, WallType.InternallyInsulated);
        var (result, truth) = (Run(survey).Result, SimulatedWalls.ResistanceOf(SimulatedWalls.Insulated));
        Assert.Equal(5, ((GreyBoxDetails)result.Details).Structures.Count);
        Assert.InRange(result.RValue.Estimate / truth, 0.8, 1.2);
        Assert.InRange(truth, result.RValue.Lower, result.RValue.Upper);
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Equal(result.RValue, Run(survey, threads: 1).Result.RValue);
    }

    [Fact]
    public void An_applied_flux_recovers_a_one_mass_wall_whose_film_is_not_the_conventional_one()
    {
        const double ri = 0.05, re = 0.6, film = 0.11, capacity = 6e4, step = 60;
        const int count = 2880, heated = 360;
        var (random, start) = (new RandomStream(3), DateTimeOffset.UnixEpoch);
        double[] flux = [.. Enumerable.Range(0, count).Select(i => i < heated ? 0.0 : 100)], outside = [.. Enumerable.Range(0, count).Select(i => 5 + 4 * Math.Sin(Math.Tau * i / 1440))];
        var (surface, mass) = (new double[count], 17.0);
        for (var i = 0; i < count; i++)
        {
            // Equations A.1 and A.2, by Euler's method.
            mass += step / capacity * ((outside[i] - mass) / (re + Boundaries.ExteriorFilm) + (20 + film * flux[i] - mass) / (ri + film));
            surface[i] = (ri * 20 + film * mass + ri * film * flux[i]) / (ri + film) + 0.02 * random.Normal();
        }

        var record = new WallRecord(start, step, new Dictionary<ChannelRole, double[]>
        {
            [ChannelRole.InteriorSurfaceTemperature] = surface,
            [ChannelRole.AppliedHeatFlux] = flux,
            [ChannelRole.InteriorAirTemperature] = [.. flux.Select(_ => 20.0)],
            [ChannelRole.ExteriorAirTemperature] = outside,
        });
        var result = Run(new(record, new(ProtocolKind.HeatedRoom, start.AddSeconds(heated * step)), WallDescription.Unknown, new(0, 0)), structure: 1).Result;
        Assert.InRange(result.RValue.Estimate / (ri + re), 0.97, 1.03);
        Assert.InRange(result.Parameters.Single(parameter => parameter.Name == "rsi").Estimate / film, 0.97, 1.03);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "measuredDrive");
    }

    [Fact]
    public void A_lateral_structure_or_a_short_record_is_refused_for_a_passive_test()
    {
        Assert.Equal("unsuitedProtocol", Assert.Throws<UnusableDataException>(() => Run(SimulatedWalls.SurveyOf(Winter), structure: 4)).Code);
        Assert.Equal("recordTooShort", Assert.Throws<UnusableDataException>(() => Run(SimulatedWalls.SurveyOf(Winter.Slice(0, Winter.Count / 10)))).Code);
    }

    private static MethodOutput Run(Survey survey, int? structure = null, int threads = 2) =>
        new GreyBoxMethod().Estimate(survey, new GreyBoxOptions { Structure = structure }, new(1, threads));
}
