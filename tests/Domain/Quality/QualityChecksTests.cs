using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Quality;
using Wallflux.Tests.Support;
using static Wallflux.Domain.Campaigns.ChannelRole;

namespace Wallflux.Domain.Tests.Quality;

public class QualityChecksTests
{
    private const int Count = 720;

    private static readonly WallRecord[] Sound = [.. Enumerable.Range(1, 10).Select(seed => Log(seed, [.. SimulatedWalls.OnePlate, ExteriorHeatFlux]))];

    [Fact]
    public void Sound_records_raise_nothing_even_from_coarse_sensors() =>
        Assert.All(Sound.Concat(Sound.Select(record => record.Changed((_, _, value) => Math.Round(value * 16) / 16))), record => Assert.Empty(QualityChecks.Run(record, new()).Warnings));

    [Fact]
    public void A_steady_chamber_is_not_stuck() => Assert.Empty(QualityChecks.Run(
        Sound[0].Changed((role, i, _) => role == InteriorSurfaceTemperature ? Math.Min(20 + i / 8.0, 30) : 5), new() { Heated = true }).Warnings);

    [Theory]
    [InlineData("spikes", "spikes", 300, 301, true)]
    [InlineData("stuck", "stuckSensor", 301, 399, true)]
    [InlineData("toFahrenheit", "unitChange", 300, Count - 1, true)]
    [InlineData("toCelsius", "unitChange", 300, Count - 1, true)]
    [InlineData("innerPlate", "reversedPlate", 0, Count - 1, true)]
    [InlineData("outerPlate", "reversedPlate", 0, Count - 1, true)]
    [InlineData("swapped", "sidesSwapped", 0, Count - 1, false)]
    [InlineData("gap", "gap", 300, 319, false)]
    [InlineData("sun", "sunOnSensor", 360, 371, false)]
    [InlineData("settling", "sensorsSettling", 0, 1, false)]
    [InlineData("takenDown", "sensorsTakenDown", Count - 2, Count - 1, false)]
    [InlineData("mild", "smallTemperatureDifference", 0, Count - 1, false)]
    public void A_fault_is_reported_with_its_span_and_repaired_unless_kept(string fault, string code, int first, int last, bool repairs) => Assert.All(Sound, sound =>
    {
        var faulty = Inject(sound, fault);

        var (record, warnings) = QualityChecks.Run(faulty, new());
        var kept = QualityChecks.Run(faulty, new() { Keep = Enum.GetValues<RepairableFault>() });

        Assert.Contains((code, sound.TimeAt(first), sound.TimeAt(last)), warnings.Select(warning => (warning.Code, warning.From!.Value, warning.To!.Value)));
        Assert.Contains(kept.Warnings, warning => warning.Code == code);
        foreach (var role in sound.Roles)
        {
            Assert.Equal(faulty[role], kept.Record[role]);
            var blanks = code is "spikes" or "stuckSensor" && role == InteriorHeatFlux;
            var expected = (repairs ? sound : faulty)[role].ToArray().Select((value, i) => blanks && i >= first && i <= last ? double.NaN : value);
            Assert.Equal(expected, record[role].ToArray(), (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-9);
        }
    });

    [Fact]
    public void A_plate_with_a_stated_scale_is_reported_but_not_turned()
    {
        var faulty = Inject(Sound[0], "innerPlate");

        var (record, warnings) = QualityChecks.Run(faulty, new() { Scaled = [InteriorHeatFlux] });

        Assert.Equal("reversedPlate", Assert.Single(warnings).Code);
        Assert.Equal(faulty[InteriorHeatFlux], record[InteriorHeatFlux]);
    }

    [Fact]
    public void A_million_rows_full_of_faults_give_few_warnings()
    {
        var values = Enumerable.Range(0, 1_000_000).Select(i => i % 1000 < 100 ? double.NaN : i % 50 == 25 ? 90 : 20 + Math.Sin(i) / 10).ToArray();

        var warnings = QualityChecks.Run(new(Sound[0].Start, 60, new Dictionary<ChannelRole, double[]> { [InteriorAirTemperature] = values }), new()).Warnings;

        Assert.Equal(["gap", "gap", "gap", "gap", "gap", "spikes"], warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void Air_shows_a_film_and_a_surface_does_not() => Assert.All(Enumerable.Range(1, 10), seed =>
    {
        var record = Log(seed, [.. SimulatedWalls.OnePlate, InteriorAirTemperature]);

        Assert.True(SurfaceFilm.Apparent(record, InteriorAirTemperature) > SurfaceFilm.LeastForAir);
        Assert.True(SurfaceFilm.Apparent(record, InteriorSurfaceTemperature) < SurfaceFilm.LeastForAir);
    });

    private static WallRecord Log(int seed, ChannelRole[] roles) =>
        SimulatedWalls.Winter(seed % 2 == 0 ? SimulatedWalls.Brick : SimulatedWalls.Insulated, seed).Log(Count / 6.0, new(seed), roles);

    private static WallRecord Inject(WallRecord sound, string fault) => sound.Changed((role, i, value) => (fault, role, i) switch
    {
        ("spikes", InteriorHeatFlux, 300 or 301) => value + 200,
        ("stuck", InteriorHeatFlux, >= 300 and < 400) => sound[role][300],
        ("toFahrenheit", _, >= 300) when role.IsTemperature() => 1.8 * value + 32,
        ("toCelsius", _, >= 300) when role.IsTemperature() => (value - 32) / 1.8,
        ("innerPlate", InteriorHeatFlux, _) or ("outerPlate", ExteriorHeatFlux, _) => -value,
        ("swapped", InteriorSurfaceTemperature, _) => sound[ExteriorSurfaceTemperature][i],
        ("swapped", ExteriorSurfaceTemperature, _) => sound[InteriorSurfaceTemperature][i],
        ("gap", _, >= 300 and < 320) => double.NaN,
        ("sun", ExteriorSurfaceTemperature, >= 360 and < 372) => value + 12,
        ("settling", ExteriorSurfaceTemperature, < 2) => value + 12 / (1 + 3 * i),
        ("takenDown", InteriorSurfaceTemperature, >= Count - 2) => value + 5,
        ("mild", ExteriorSurfaceTemperature, _) => sound[InteriorSurfaceTemperature][i] - 2,
        _ => value,
    });
}
