using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Layered.Reporting;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using static Wallflux.Tests.Support.SimulatedWalls;

namespace Wallflux.Domain.Tests.Layered;

public class HeatedTests
{
    [Fact]
    public void A_heated_room_gives_r_and_its_start_is_found()
    {
        var record = HeatedRoom(Insulated, restHours: 24, heatedHours: 12);

        var result = RunLayered(SurveyOf(record, WallType.InternallyInsulated) with { Protocol = new(ProtocolKind.HeatedRoom) }).Result;

        LayeredTests.Holds(ResistanceOf(Insulated), result.RValue, 0.1);
        Assert.InRange((((LayeredDetails)result.Details).HeatingStart!.Value - record.Start).TotalHours, 23.9, 24.1);
    }

    [Theory]
    [InlineData(PatchShape.Square)]
    [InlineData(PatchShape.Disc)]
    public void A_patch_gives_r_where_a_one_dimensional_reading_of_it_is_low(PatchShape shape)
    {
        var survey = PatchTest(Brick, WallType.SolidMasonry, shape);

        LayeredTests.Holds(ResistanceOf(Brick), RunLayered(survey).Result.RValue, 0.15);
        Assert.InRange(RunLayered(survey with { Protocol = new(ProtocolKind.HeatedRoom) }).Result.RValue.Estimate / ResistanceOf(Brick), 0, 0.9);
    }

    [Fact]
    public void Heating_too_short_to_see_behind_the_insulation_gives_a_lower_bound()
    {
        Layer[] wall = [Insulated[0], Layer.Of(0.04, 0.035, 4e4), Layer.Of(0.3, 0.14, 0.7e6)];

        var result = RunLayered(SurveyOf(HeatedRoom(wall, restHours: 1, heatedHours: 3), WallType.InternallyInsulated) with { Protocol = new(ProtocolKind.HeatedRoom) }).Result;

        Assert.Equal(Verdict.LowerBound, result.Verdict);
        Assert.InRange(result.RValue.Lower, wall[1].Resistance, ResistanceOf(wall));
    }

    [Theory]
    [InlineData(null, "heatingNotFound")]
    [InlineData(-5.0, "heatingBeforeRecord")]
    [InlineData(23.9, "recordTooShort")]
    public void A_record_without_the_heating_is_refused_with_advice(double? startHours, string code)
    {
        var record = Winter(Insulated).Log(24, new(1), OnePlate);
        var protocol = new Protocol(ProtocolKind.HeatedRoom, startHours is { } hours ? record.Start.AddHours(hours) : null);

        Assert.Equal(code, Assert.Throws<UnusableDataException>(() => RunLayered(SurveyOf(record) with { Protocol = protocol })).Code);
    }

    private static WallRecord HeatedRoom(Layer[] wall, double restHours, double heatedHours) =>
        (Winter(wall) with { StepSeconds = 60, Inside = t => 16 + 15 * (1 - Math.Exp(-Math.Max(t - restHours * 3600, 0) / 900)) }).Log(restHours + heatedHours, new(1), OnePlate);
}
