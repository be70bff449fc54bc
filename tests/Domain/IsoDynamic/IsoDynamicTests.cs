using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.IsoDynamic;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using Wallflux.Domain.Simulation;
using static Wallflux.Tests.Support.SimulatedWalls;

namespace Wallflux.Domain.Tests.IsoDynamic;

public class IsoDynamicTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_week_recovers_a_finite_element_wall_across_a_gap(int seed)
    {
        var result = Run(Winter(Brick, seed).Log(168, new(seed), OnePlate).Changed((_, i, value) => i is > 700 and < 710 ? double.NaN : value));

        Assert.Equal(0.47, result.RValue.Estimate, 0.01);
        Assert.InRange(0.47, result.RValue.Lower, result.RValue.Upper);
        var textbook = Assert.IsType<IsoDynamicDetails>(result.Details).TextbookInterval;
        Assert.InRange(1 / textbook.Upper, result.RValue.Lower, result.RValue.Estimate);
    }

    [Fact]
    public void Constant_temperatures_give_the_steady_resistance()
    {
        var result = Run(new ReferenceRecord(Brick, _ => 20, _ => 0) { FluxNoise = 0.1 }.Log(96, new(1), OnePlate));

        Assert.Equal(0.47, result.RValue.Estimate, 0.001);
    }

    [Fact]
    public void A_cold_spell_that_a_slow_wall_has_not_passed_on_is_not_reliable()
    {
        Layer[] slow = [Layer.Of(0.3, 0.2, 2.1e6), Layer.Of(0.12, 0.024, 1.4e5)];
        var simulation = new ReferenceRecord(slow, SyntheticTemperature.Room(19, 2), t => -4 - 4 * Math.Tanh(t / 86400 - 3)) { TemperatureNoise = 0.02, FluxNoise = 0.2 };

        var result = Run(simulation.Log(168, new(1), OnePlate));

        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.InRange(ResistanceOf(slow), result.RValue.Lower, result.RValue.Upper);
    }

    [Fact]
    public void Half_a_day_is_refused() =>
        Assert.Equal("recordTooShort", Assert.Throws<UnusableDataException>(() => Run(Winter(Brick).Log(12, new(1), OnePlate))).Code);

    private static EstimationResult Run(WallRecord record) => new IsoDynamicMethod().Estimate(SurveyOf(record), new IsoDynamicOptions(), new(Seed: 1)).Result;
}
