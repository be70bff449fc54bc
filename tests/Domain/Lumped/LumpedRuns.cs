using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Lumped;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;
using Wallflux.Domain.Simulation;

namespace Wallflux.Domain.Tests.Lumped;

/// <summary>Simulated walls, and short ways to fit them.</summary>
internal static class LumpedRuns
{
    public const ChannelRole InnerFlux = ChannelRole.InteriorHeatFlux, OuterFlux = ChannelRole.ExteriorHeatFlux;
    public const ChannelRole InnerSurface = ChannelRole.InteriorSurfaceTemperature, OuterSurface = ChannelRole.ExteriorSurfaceTemperature;

    public static Layer[] Brick { get; } = [new(0.03, 18e3), new(0.37, 380e3)];

    public static LumpedOptions Map { get; } = new() { Inference = LumpedInference.Map };

    public static ReferenceRecord Winter(Layer[] layers, int seed = 1) =>
        new(layers, SyntheticTemperature.Room(20, 2), SyntheticTemperature.Outdoors(4, 3, 2, new RandomStream(seed))) { TemperatureNoise = 0.02, FluxNoise = 0.1 };

    public static WallRecord BrickRecord(double hours = 72) => Winter(Brick).Log(hours, new(1), InnerFlux, OuterFlux, InnerSurface, OuterSurface);

    public static MethodOutput Fit(WallRecord record, LumpedOptions options) => Fit(new Survey(record) { Sensors = new(0, 0) }, options);

    public static MethodOutput Fit(Survey survey, LumpedOptions options, int seed = 1, int threads = 1) =>
        MethodRegistry.Standard.Find("lumped")!.Estimate(survey, options, new(seed, threads));

    /// <param name="change">Given a row and its reading.</param>
    public static WallRecord With(this WallRecord record, ChannelRole role, Func<int, double, double> change) => new(
        record.Start,
        record.StepSeconds,
        record.Roles.ToDictionary(each => each, each => record[each].ToArray().Select((value, row) => each == role ? change(row, value) : value).ToArray()));

    public static void AssertNear(double expected, double actual, double share) => Assert.InRange(actual / expected, 1 - share, 1 + share);
}
