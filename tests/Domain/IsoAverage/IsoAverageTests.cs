using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.IsoAverage;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using Wallflux.Domain.Simulation;
using static Wallflux.Domain.Campaigns.ChannelRole;

namespace Wallflux.Domain.Tests.IsoAverage;

public class IsoAverageTests
{
    private static readonly Layer[] Brick = [Layer.Of(0.3, 0.75, 1.5e6)];
    private static readonly ChannelRole[] OnePlate = [InteriorHeatFlux, InteriorSurfaceTemperature, ExteriorSurfaceTemperature];

    [Fact]
    public void Whole_periodic_days_give_the_true_resistance_and_pass_all_four_checks()
    {
        var result = Run(new(Periodic(Brick).Log(80, new(1), OnePlate)));

        Assert.Equal(0.4, result.RValue.Estimate, 1e-4);
        Assert.Equal(1 / 0.57, result.UValue.Estimate, 1e-3);
        Assert.Equal(Verdict.Reliable, result.Verdict);
        Assert.Equal(["duration", "lastDay", "firstAgainstLast", "storedHeat"], Details(result).Checks.Select(check => check.Name));
        Assert.Equal(72, Details(result).Checks[0].Value);
        Assert.Equal(result.RValue.Estimate, Details(result).Running[^1].RValue, 1e-12);
    }

    [Fact]
    public void Air_temperatures_give_the_measured_u_value()
    {
        var record = (Periodic(Brick) with { InteriorFilm = 0.2 }).Log(72, new(1), InteriorHeatFlux, InteriorAirTemperature, ExteriorAirTemperature);

        Assert.Equal(1 / 0.64, Run(new(record)).UValue.Estimate, 1e-3);
    }

    // Both sides warm steadily, so the wall stores C x rate while the first three checks see nothing.
    [Theory]
    [InlineData("plates", 1.0, 0.01)]
    [InlineData("layers", 2.0 / 3, 0.01)]
    [InlineData("fitted", 1.0, 0.55)]
    public void A_warming_wall_fails_the_stored_heat_check_alone(string source, double daysSeen, double tolerance)
    {
        const double rate = 1.5 / 86400;
        var room = SyntheticTemperature.Room(21, 3);
        var simulation = new ReferenceRecord(Brick, t => room(t) + rate * t, t => 5 + rate * t + 3 * Math.Cos(Math.Tau * t / 86400)) { FluxNoise = 0.05 };
        var record = simulation.Log(72, new(1), source == "plates" ? [.. OnePlate, ExteriorHeatFlux] : OnePlate);
        var wall = source == "layers" ? new WallDescription(layers: [new("brick", 0.3, 0.75, 1.5e6)]) : WallDescription.Unknown;

        var result = Run(new Survey(record) with { Wall = wall });

        var check = Assert.Single(Details(result).Checks, check => !check.Passed);
        Assert.Contains(source, check.Basis, StringComparison.Ordinal);
        Assert.InRange(check.Value!.Value / (daysSeen * 4.5e5 * rate / Details(result).MeanHeatFlux), 1 - tolerance, 1 + tolerance);
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(result.Warnings, warning => warning.Code == "storedHeat");
        Assert.InRange(0.4, result.RValue.Lower, result.RValue.Upper);
    }

    [Fact]
    public void A_light_element_is_averaged_over_nights_so_daytime_sun_does_not_count()
    {
        var clean = Periodic([Layer.Of(0.02, 0.05, 2e5)]).Log(96, new(1), OnePlate);
        var channels = OnePlate.ToDictionary(role => role, role => clean[role].ToArray());
        for (var i = 0; i < clean.Count; i++)
            channels[InteriorHeatFlux][i] -= clean.TimeAt(i).Hour is >= 9 and < 17 ? 20 : 0;
        var survey = new Survey(new(clean.Start, clean.StepSeconds, channels)) with { Wall = new(layers: [new("panel", 0.02, 0.05, 2e5)]) };

        var result = Run(survey);

        Assert.Equal(ElementMass.Light, Details(result).Element);
        Assert.Equal(0.4, result.RValue.Estimate, 0.008);
        Assert.Equal(Verdict.Reliable, result.Verdict);
        Assert.True(Run(survey, new() { Element = ElementMass.Heavy }).RValue.Estimate > 0.48);
    }

    [Fact]
    public void Declared_sensor_errors_widen_only_the_full_interval()
    {
        var random = new RandomStream(1);
        var survey = new Survey(Periodic(Brick).Log(72, new(1), [.. OnePlate, ExteriorHeatFlux]));
        var exact = Run(survey with { Sensors = new(0, 0) }).RValue;
        Assert.Equal(exact.Statistical!.Upper, exact.Upper, 1e-12);
        for (var sample = 0; sample < 10; sample++)
        {
            var declared = Run(survey with { Sensors = new(random.Uniform(0.01, 0.2), random.Uniform(0, 0.5)) }).RValue;
            Assert.Equal(exact.Statistical, declared.Statistical);
            Assert.True(declared.Upper > exact.Upper && declared.Lower < exact.Lower);
        }
    }

    [Theory]
    [InlineData(12, 15, 1, "recordTooShort")]
    [InlineData(72, 0, 1, "noTemperatureDifference")]
    [InlineData(72, 15, -1, "fluxAgainstDifference")]
    [InlineData(72, 15, 0, "noHeatFlux")]
    public void Unusable_data_get_advice_and_no_number(int hours, double difference, double flux, string code)
    {
        double[] Constant(double value) => [.. Enumerable.Repeat(value, hours * 6)];
        var record = new WallRecord(DateTimeOffset.UnixEpoch, 600, new Dictionary<ChannelRole, double[]>
        {
            [InteriorHeatFlux] = Constant(flux),
            [InteriorSurfaceTemperature] = Constant(20),
            [ExteriorSurfaceTemperature] = Constant(20 - difference),
        });

        Assert.Equal(code, Assert.Throws<UnusableDataException>(() => Run(new(record))).Code);
    }

    // Under a steady drift the factors are exact, and the two daily means see nine of the ten days.
    [Theory]
    [InlineData(1.0, 0.0, false)]
    [InlineData(0.0, 1.0, false)]
    [InlineData(1.0, 0.5, true)]
    public void The_storage_correction_removes_the_heat_that_a_finite_element_wall_stores(double insidePerDay, double outsidePerDay, bool air)
    {
        var layers = Wallflux.Tests.Support.SimulatedWalls.Brick;
        var record = new ReferenceRecord(layers, t => 20 + insidePerDay * t / 86400, t => outsidePerDay * t / 86400)
            .Log(240, new(1), air ? [InteriorHeatFlux, InteriorAirTemperature, ExteriorAirTemperature] : OnePlate);
        var wall = new WallDescription(layers: [new("plaster", 0.015, 0.5, 1.2e6), new("brick", 0.33, 0.75, 1.5e6)]);

        var result = Run(new Survey(record) with { Wall = wall }, new() { StorageCorrection = true });

        var details = Details(result);
        var stored = details.MeanHeatFlux - details.MeanTemperatureDifference / (air ? 0.64 : 0.47);
        Assert.Equal(0.9, details.StorageCorrection!.StoredFlux / stored, 0.01);
        Assert.Equal(details.MeanTemperatureDifference / (details.MeanHeatFlux - 0.9 * stored) - (air ? 0.17 : 0), result.RValue.Estimate, 5e-4);
        Assert.True(details.StorageCorrection.UncorrectedRValue < 0.46);

        // The conventional films alone leave so thin a wall's R in doubt by 14 %.
        Assert.Equal(air ? ["wideInterval"] : Array.Empty<string>(), result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void The_storage_correction_asks_for_the_layers()
    {
        var survey = new Survey(Periodic(Brick).Log(72, new(1), OnePlate));

        Assert.Equal("missingLayers", Assert.Throws<UnusableDataException>(() => Run(survey, new() { StorageCorrection = true })).Code);
    }

    private static ReferenceRecord Periodic(Layer[] layers) =>
        new(layers, SyntheticTemperature.Room(20, 2), SyntheticTemperature.Outdoors(3, 4, 0, new RandomStream(1)));

    private static EstimationResult Run(Survey survey, IsoAverageOptions? options = null) =>
        new IsoAverageMethod().Estimate(survey, options ?? new(), new(Seed: 1)).Result;

    private static IsoAverageDetails Details(EstimationResult result) => Assert.IsType<IsoAverageDetails>(result.Details);
}
