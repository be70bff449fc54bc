using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Simulation;

namespace Wallflux.Tests.Support;

/// <summary>A simulated test of an internally insulated wall under a 0.6 m disc, with Nasser's noise of 0.5 K.</summary>
internal static class HeatedPatchTest
{
    public const double Resistance = 0.0125 / 0.25 + 0.16 / 0.035 + 0.2 / 1.1 + 0.015 / 1;

    public static Survey Log(double hoursBefore, double hoursHeated, bool outerPlate, ProtocolKind kind = ProtocolKind.HeatedPatch)
    {
        const double step = 120;
        var start = new DateTimeOffset(2026, 1, 12, 0, 0, 0, TimeSpan.Zero);
        var protocol = new Protocol(kind, start.AddHours(hoursBefore), PatchShape.Disc, 0.6);
        LayerDescription[] layers = [Layer(0.0125, 0.25, 0.8e6), Layer(0.16, 0.035, 4e4), Layer(0.2, 1.1, 1.6e6), Layer(0.015, 1, 1.5e6)];
        ChannelRole[] channels = outerPlate ? [.. SimulatedWalls.OnePlate, ChannelRole.ExteriorHeatFlux] : SimulatedWalls.OnePlate;
        var scenario = new Scenario(new(layers: layers), protocol, start, step, (int)((hoursBefore + hoursHeated) * 3600 / step), channels)
        {
            Sensors = new() { TemperatureNoise = 0.5, FluxNoise = 0.3 },
        };
        return new(new Simulator(scenario).Run().Record, protocol, new(WallType.InternallyInsulated), new(0, 0));
    }

    private static LayerDescription Layer(double thickness, double conductivity, double capacity) =>
        new(thickness: thickness, conductivity: conductivity, volumetricHeatCapacity: capacity);
}
