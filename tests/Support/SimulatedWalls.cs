using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Layered;
using Wallflux.Domain.Methods.Priors;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using Wallflux.Domain.Simulation;

namespace Wallflux.Tests.Support;

/// <summary>Records of known walls. All but the patch test come from the finite-element solver, which shares no code with the fast likelihood.</summary>
internal static class SimulatedWalls
{
    public static ChannelRole[] OnePlate { get; } = [ChannelRole.InteriorHeatFlux, ChannelRole.InteriorSurfaceTemperature, ChannelRole.ExteriorSurfaceTemperature];

    public static Layer[] Brick { get; } = [Layer.Of(0.015, 0.5, 1.2e6), Layer.Of(0.33, 0.75, 1.5e6)];

    public static Layer[] Insulated { get; } = [Layer.Of(0.0125, 0.25, 0.8e6), Layer.Of(0.1, 0.035, 4e4), Layer.Of(0.2, 1.1, 1.6e6), Layer.Of(0.015, 1, 1.5e6)];

    public static double ResistanceOf(IEnumerable<Layer> layers) => layers.Sum(layer => layer.Resistance);

    public static ReferenceRecord Winter(IReadOnlyList<Layer> layers, long seed = 1)
    {
        var random = new RandomStream(seed);
        var (room, wandering) = (SyntheticTemperature.Room(20.5, 2.5), SyntheticTemperature.Outdoors(0, 0, 0.7, random));
        return new(layers, t => room(t) + wandering(t), SyntheticTemperature.Outdoors(4, 3, 3.5, random)) { TemperatureNoise = 0.02, FluxNoise = 0.2 };
    }

    /// <summary>An hour at rest, then a day of 400 W/m2 on a patch 0.6 m across, from the product's simulator.</summary>
    public static Survey PatchTest(Layer[] layers, WallType type, PatchShape shape = PatchShape.Square)
    {
        var start = new DateTimeOffset(2026, 4, 1, 16, 0, 0, TimeSpan.Zero);
        var protocol = new Protocol(ProtocolKind.HeatedPatch, start.AddHours(1), shape, 0.6);
        var wall = new WallDescription(layers: [.. layers.Select(layer => new LayerDescription(null, layer.Thickness, layer.Thickness / layer.Resistance, layer.Capacity / layer.Thickness))]);
        var record = new Simulator(new(wall, protocol, start, 30, 3000, OnePlate) { Seed = 1 }).Run().Record;
        return new(record, protocol, new(type, layers.Sum(layer => layer.Thickness)), new(0, 0));
    }

    /// <summary>With exact sensors, so that the interval is the statistical one.</summary>
    public static Survey SurveyOf(WallRecord record, WallType type = WallType.Unknown) => new(record, Protocol.Passive, new(type), new(0, 0));

    public static MethodOutput RunLayered(Survey survey, LayeredOptions? options = null, long seed = 1, int threads = 2) =>
        new LayeredMethod().Estimate(survey, options ?? new(), new EstimationContext(seed, threads));

    /// <summary>The likelihood under the first structure that suits the survey's wall.</summary>
    public static StructureFit FirstFit(Survey survey) => new(LayeredMethod.Digest(survey, new()), Structures.For(survey.Wall, survey.Sensors)[0], new(1), new());

    public static WallRecord Changed(this WallRecord record, Func<ChannelRole, int, double, double> change) =>
        new(record.Start, record.StepSeconds, record.Roles.ToDictionary(role => role, role => record[role].ToArray().Select((value, i) => change(role, i, value)).ToArray()));
}
