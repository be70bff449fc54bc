using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Simulation;

/// <summary>A simulated record, and what an estimate from it should find.</summary>
/// <param name="Errors">A reading is the true value times its sensor's gain, plus its offset and noise.</param>
public sealed record SimulatedRecord(WallRecord Record, double RValue, double UValue, double HeatCapacity, IReadOnlyDictionary<ChannelRole, (double Gain, double Offset)> Errors);

/// <summary>The generating model of Ha 2020 (2.2, 2.3.1) on a wall without edges. The model is linear, so the responses to the room, the weather and the heater add up.</summary>
public sealed class Simulator
{
    /// <summary>The filter bank resolves no slower wall.</summary>
    public const double SlowestDays = 16;

    private const double LongestSubstep = 120;

    private readonly Scenario scenario;
    private readonly Layer[] layers;
    private readonly double innerFilm, outerFilm;

    public Simulator(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        (this.scenario, innerFilm, outerFilm) = (scenario, scenario.Surfaces.InteriorResistance, scenario.Surfaces.ExteriorResistance);
        var wall = Layer.AllOf(scenario.Wall) ?? throw new ArgumentException("The wall needs layers with all their figures.", nameof(scenario));
        layers = [Layer.Film(innerFilm), .. wall, Layer.Film(outerFilm)];
    }

    /// <summary>The sum of the wall's time constants, which bounds the slowest: the slope of ln B at s = 0.</summary>
    public double ResponseDays
    {
        get
        {
            const double s = 1e-10;
            return Math.Log(Quadrupole.Of(layers, 0).Transmittance.Real / Quadrupole.Of(layers, s).Transmittance.Real) / s / 86400;
        }
    }

    public SimulatedRecord Run()
    {
        var random = new RandomStream(scenario.Seed);
        var reading = Solve(Surroundings.Of(scenario, random.Fork(-1)));
        var (channels, errors) = (new Dictionary<ChannelRole, double[]>(), new Dictionary<ChannelRole, (double, double)>());
        foreach (var role in scenario.Channels)
        {
            // A stream for each role, so that asking for another channel changes no other.
            var own = random.Fork((int)role);
            var (gain, offset, noise) = DrawSensor(role, own);
            errors[role] = (gain, offset);
            channels[role] = [.. Enumerable.Range(0, scenario.Rows).Select(row => gain * reading(role, row) + offset + noise * own.Normal())];
        }

        var record = new WallRecord(scenario.Start.AddSeconds(scenario.StepSeconds), scenario.StepSeconds, channels);
        return new(record, layers[1..^1].Sum(layer => layer.Resistance), 1 / layers.Sum(layer => layer.Resistance), layers.Sum(layer => layer.Capacity), errors);
    }

    private (double Gain, double Offset, double Noise) DrawSensor(ChannelRole role, RandomStream random) => role switch
    {
        ChannelRole.InteriorHeatFlux or ChannelRole.ExteriorHeatFlux => (Math.Exp(scenario.Sensors.FluxGainUncertainty * random.Normal()), 0, scenario.Sensors.FluxNoise),
        _ when role.IsTemperature() => (1, scenario.Sensors.TemperatureOffsetUncertainty * random.Normal(), scenario.Sensors.TemperatureNoise),
        _ => (1, 0, 0),
    };

    private Func<ChannelRole, int, double> Solve(Surroundings surroundings)
    {
        var response = new WallResponse(layers, scenario.InterfaceAfterLayer + 1, scenario.StepSeconds, scenario.Rows);
        var substeps = (int)Math.Ceiling(scenario.StepSeconds / Math.Min(LongestSubstep, scenario.Weather.Series?.StepSeconds ?? LongestSubstep));
        var (air, sun) = (Means(surroundings.Outside, substeps), Means(surroundings.Irradiance, substeps));
        var solAir = air.Zip(sun, (temperature, irradiance) => temperature + outerFilm * scenario.Surfaces.SolarAbsorptance * irradiance).ToArray();
        var (room, weather) = (response.To(Means(surroundings.Inside, substeps), substeps, s => response.FromInside(s, 0)), response.To(solAir, substeps, response.FromOutside));
        var (heater, isPatch) = (Heater(response), scenario.Protocol.Kind == ProtocolKind.HeatedPatch);

        double Sum(int output, int row) => room[row][output] + weather[row][output] + heater[row][output];
        double RowMean(double[] means, int row) => Series.Mean(means.AsSpan(means.Length - (scenario.Rows - row) * substeps, substeps));
        return (role, row) => role switch
        {
            ChannelRole.InteriorHeatFlux => Sum(WallResponse.InnerFlux, row),
            ChannelRole.ExteriorHeatFlux => Sum(WallResponse.OuterFlux, row),
            ChannelRole.InterfaceTemperature => Sum(WallResponse.Interface, row),
            ChannelRole.InteriorSurfaceTemperature => room[row][WallResponse.Input] + heater[row][WallResponse.Input] - innerFilm * Sum(WallResponse.InnerFlux, row),
            ChannelRole.ExteriorSurfaceTemperature => weather[row][WallResponse.Input] + outerFilm * Sum(WallResponse.OuterFlux, row),
            ChannelRole.InteriorAirTemperature => room[row][WallResponse.Input] + (isPatch ? 0 : heater[row][WallResponse.Input]),
            ChannelRole.ExteriorAirTemperature => RowMean(air, row),
            ChannelRole.SolarIrradiance => RowMean(sun, row),
            ChannelRole.AppliedHeatFlux => isPatch ? heater[row][WallResponse.Input] / innerFilm : 0,
            _ => throw new ArgumentOutOfRangeException(nameof(role), role, "This channel is not simulated."),
        };
    }

    private Lanes[] Heater(WallResponse response)
    {
        var (protocol, heating) = (scenario.Protocol, scenario.Heating);
        if (protocol.Kind == ProtocolKind.Passive)
            return new Lanes[scenario.Rows];
        var on = ((protocol.HeatingStart ?? scenario.Start) - scenario.Start).TotalSeconds;
        var off = on + (heating.Hours * 3600 ?? double.PositiveInfinity);
        if (protocol.Kind == ProtocolKind.HeatedRoom)
            return response.ToPulse(on, off, s => response.FromInside(s, 0) * ((heating.AirRise ?? 15) / (1 + s * (heating.TimeConstantSeconds ?? 1800))));

        var patch = new PatchCentre(protocol.Shape, protocol.Size!.Value);
        Lanes AtCentre(double s) => patch.WavenumbersSquared.Zip(patch.Weights).Aggregate(Lanes.Zero, (sum, node) => sum + response.FromInside(s, node.First) * node.Second);
        return response.ToPulse(on, off, s => AtCentre(s) * ((heating.Flux ?? 400) * innerFilm / (1 + s * (heating.TimeConstantSeconds ?? 0))));
    }

    // Over each substep, from the earlier weather to the record's end. A substep is short enough for its middle to stand for its mean.
    private double[] Means(Func<double, double> input, int substeps)
    {
        var seconds = scenario.StepSeconds / substeps;
        var before = (int)Math.Ceiling(scenario.DaysBefore * 86400 / seconds);
        return [.. Enumerable.Range(-before, before + scenario.Rows * substeps).Select(i => input((i + 0.5) * seconds))];
    }
}
