using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.MultiFidelity;
using Wallflux.Domain.Methods.Priors;
using Wallflux.Domain.Results;
using Wallflux.Tests.Support;

namespace Wallflux.Domain.Tests.MultiFidelity;

public class MultiFidelityTests
{
    private const double Truth = HeatedPatchTest.Resistance;

    private static readonly MultiFidelityOptions Quick = new() { Draws = 400 };
    private static readonly Survey Day = HeatedPatchTest.Log(24, 24, outerPlate: false);

    [Fact]
    public void Three_levels_find_the_wall_with_a_meta_model_finer_than_the_noise()
    {
        var result = Run(Day, Quick).Result;
        var details = (MultiFidelityDetails)result.Details;
        Assert.InRange(Truth, result.RValue.Lower, result.RValue.Upper);
        Assert.Equal(Verdict.Reliable, result.Verdict);
        Assert.Equal(["rc", "1d", "3d"], details.Levels);
        Assert.All(details.MetaModel.Accuracy, plate => Assert.InRange(plate.RootMeanSquare, 1e-9, plate.MeasurementNoise));

        // The one-dimensional level sees four resistances and four capacities, but no thickness or film.
        Assert.InRange(details.MetaModel.InputsKept[0], 1, 8);
    }

    [Fact]
    public void Two_levels_under_a_patch_come_out_low_and_say_so()
    {
        var result = Run(Day, Quick with { Levels = ["rc", "1d"] }).Result;
        Assert.True(result.RValue.Estimate < Truth);
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Code == "lateralFlowIgnored");
    }

    [Theory]
    [InlineData(InitialProfile.Stationary)]
    [InlineData(InitialProfile.Polynomial)]
    public void A_heated_room_is_found_from_either_profile_with_the_gain_in_the_interval(InitialProfile profile)
    {
        var survey = HeatedPatchTest.Log(6, 48, outerPlate: true, ProtocolKind.HeatedRoom) with { Sensors = Sensors.Typical };
        var rValue = Run(survey, Quick with { InitialProfile = profile }).Result.RValue;
        Assert.InRange(Truth, rValue.Statistical!.Lower, rValue.Statistical.Upper);
        Assert.InRange(rValue.Upper / rValue.Estimate, 1.1, 1.25);
    }

    [Fact]
    public void A_test_that_ends_early_gives_a_lower_bound()
    {
        var result = Run(HeatedPatchTest.Log(0.2, 3, outerPlate: false), Quick).Result;
        Assert.Equal(Verdict.LowerBound, result.Verdict);
        Assert.InRange(Truth, result.RValue.Lower, result.RValue.Upper);
    }

    [Fact]
    public void A_design_that_is_too_small_grows_until_it_is_accurate()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var experiment = new Experiment(Day, Quick, cancellation);
        var wall = BestWall.Find(experiment, Structures.For(Day.Wall, Day.Sensors)[0], new(experiment, new(1), cancellation), new(2), new())!;
        var posterior = new MetaPosterior(wall, [12, 256, 384, 512], 400, new(3), new(1, 2));
        var resistance = Quantity.Of([.. posterior.Draws.Select(wall.ResistanceAt)]);
        Assert.InRange(posterior.Rounds, 2, 4);
        Assert.True(posterior.IsAccurate);
        Assert.InRange(Truth, resistance.Lower, resistance.Upper);
    }

    [Fact]
    public void The_thread_count_changes_no_draw() =>
        Assert.Equal(Run(Day, Quick, threads: 1).Draws!.Columns[0].Values, Run(Day, Quick, threads: 3).Draws!.Columns[0].Values);

    [Theory]
    [InlineData("finding the best fit")]
    [InlineData("building the meta-model")]
    [InlineData("sampling")]
    public void A_cancel_ends_the_run_in_its_stage(string stage)
    {
        using var source = new CancellationTokenSource();
        var last = "";
        void Watch(EstimationProgress progress)
        {
            if ((last = progress.Stage) == stage)
                source.Cancel();
        }

        Assert.ThrowsAny<OperationCanceledException>(() => new MultiFidelityMethod().Estimate(Day, Quick, new(1, 2, Watch, source.Token)));
        Assert.Equal(stage, last);
    }

    [Fact]
    public void Levels_out_of_order_are_refused()
    {
        var options = Quick with { Levels = ["rc", "3d"] };
        Assert.Single(options.Validate(new(options)));
        Assert.Equal("unknownLevels", Assert.Throws<UnusableDataException>(() => Run(Day, options)).Code);
    }

    private static MethodOutput Run(Survey survey, MultiFidelityOptions options, int threads = 2) => new MultiFidelityMethod().Estimate(survey, options, new(1, threads));
}
