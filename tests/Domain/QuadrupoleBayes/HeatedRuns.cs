using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Simulation;
using Wallflux.Tests.Support;

namespace Wallflux.Domain.Tests.QuadrupoleBayes;

/// <summary>Simulated patch tests for the methods that predict the inner surface's temperature.</summary>
internal static class HeatedRuns
{
    public static double Truth { get; } = SimulatedWalls.ResistanceOf(SimulatedWalls.Insulated);

    public static Survey Insulated { get; } = SimulatedWalls.PatchTest(SimulatedWalls.Insulated, WallType.InternallyInsulated);

    public static Survey SingleLeaf { get; } = SimulatedWalls.PatchTest([Layer.Of(0.015, 0.4, 1e6), Layer.Of(0.35, 0.15, 0.8e6)], WallType.SingleLeaf);

    /// <summary>The insulated wall with the heater's flux, the air and the sun logged as well.</summary>
    public static Survey Applied(bool withPlate)
    {
        var wall = new WallDescription(layers: [.. SimulatedWalls.Insulated.Select(layer =>
            new LayerDescription(null, layer.Thickness, layer.Thickness / layer.Resistance, layer.Capacity / layer.Thickness))]);
        ChannelRole[] roles = [.. Enum.GetValues<ChannelRole>().Where(role => withPlate || role != ChannelRole.InteriorHeatFlux)];
        return Insulated with { Record = new Simulator(new(wall, Insulated.Protocol, Insulated.Record.Start.AddSeconds(-30), 120, 750, roles)).Run().Record };
    }
}
