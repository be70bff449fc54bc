using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.Layered.Reporting;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using static Wallflux.Tests.Support.SimulatedWalls;

namespace Wallflux.Domain.Tests.Layered;

public class AdviceTests
{
    private static readonly WallRecord Week = Winter(Insulated).Log(168, new(1), OnePlate);

    [Fact]
    public void Logging_for_twice_the_forecast_time_reaches_the_precision()
    {
        var first = StopAdvice.Of(After(24, new(0, 0)), 0.04, [])!;

        var later = After(Math.Min(24 + 2 * first.MoreHours!.Value, 168), new(0, 0));

        Assert.Equal((StopState.MoreTime, StopState.Reached), (first.State, StopAdvice.Of(later, 0.04, [])!.State));
        var course = ((LayeredDetails)later.Details).ByDuration;
        Assert.Equal(later.UValue, course[^1].UValue);
        Assert.True(course[0].RValue.Upper - course[0].RValue.Lower > 1.5 * (later.RValue.Upper - later.RValue.Lower));
    }

    [Fact]
    public void No_time_beats_the_plates_own_gain()
    {
        var advice = StopAdvice.Of(After(72, new(0.05, 0)), 0.05, [])!;

        Assert.Equal(StopState.SensorLimited, advice.State);
        Assert.InRange(advice.Precision.Limit, 0.085, 0.105);
    }

    [Fact]
    public void A_retrofit_shows_the_added_resistance()
    {
        Layer[] insulated = [.. Brick, Layer.Of(0.08, 0.04, 3e4), Layer.Of(0.01, 0.8, 1.4e6)];
        MethodOutput Test(Layer[] wall) => RunLayered(SurveyOf(Winter(wall).Log(96, new(1), OnePlate)));
        var (before, after) = (Test(Brick), Test(insulated));

        var (fromDraws, fromIntervals) = (RetrofitEffect.Of(before, after), RetrofitEffect.Of(before with { Draws = null }, after with { Draws = null }));

        LayeredTests.Holds(2.0125, fromDraws.RValueGain, 0.1);
        LayeredTests.Holds(1 / 0.64 - 1 / 2.6525, fromDraws.UValueFall, 0.06);
        Assert.Equal(1, fromDraws.ProbabilityOfImprovement);
        Assert.Equal(fromDraws.RValueGain.Lower, fromIntervals.RValueGain.Lower, 0.02);
    }

    private static EstimationResult After(double hours, Sensors sensors) =>
        RunLayered(SurveyOf(Week.Slice(0, (int)(6 * hours)), WallType.InternallyInsulated) with { Sensors = sensors }).Result;
}
