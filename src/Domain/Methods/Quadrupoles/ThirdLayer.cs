using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>What model C takes to lie behind the insulation.</summary>
/// <param name="Variants">The layers moved by one standard deviation, once for each independent error.</param>
internal sealed record ThirdLayer(string Source, Layer[] Layers, Layer[][] Variants)
{
    /// <summary>The relative error of a figure given without a tolerance, and of model D, which ignores the heat crossing the insulation.</summary>
    public const double AssumedError = 0.1;

    public Layer Merged => new(Layers.Sum(layer => layer.Resistance), Layers.Sum(layer => layer.Capacity));

    public static ThirdLayer Of(HeatedTest test, ChannelRole outside, EstimationContext context)
    {
        if (test.DescribedBacking() is { } described && Layer.AllOf(new(layers: described)) is { } given)
        {
            var conductivity = described.Max(layer => layer.ConductivityTolerance / layer.Conductivity ?? AssumedError);
            var capacity = described.Max(layer => layer.VolumetricHeatCapacityTolerance / layer.VolumetricHeatCapacity ?? AssumedError);
            var thickness = described.Max(layer => layer.ThicknessTolerance / layer.Thickness ?? 0);
            return new("wallDescription", given, [Scaled(given, conductivity, 0), Scaled(given, 0, capacity), Scaled(given, thickness, thickness)]);
        }

        var fit = FluxFit.Of(FluxModel.Outer(test, outside), context);
        Layer[] Moved(double first, double second)
        {
            var (mean, widening) = (fit.Scores.Mean.ToArray(), fit.Widening);
            var values = fit.Model.ValuesAt([mean[0] + widening * first, mean[1] + widening * second]);
            return [FluxModel.LayerOf(values[0], values[1])];
        }

        var (layers, factor) = (Moved(0, 0), fit.Scores.Factor.ToArray());
        return new("modelD", layers, [Moved(factor[0], factor[2]), Moved(0, factor[3]), Scaled(layers, AssumedError, 0)]);
    }

    private static Layer[] Scaled(Layer[] layers, double resistance, double capacity) =>
        [.. layers.Select(layer => new Layer(layer.Resistance * (1 + resistance), layer.Capacity * (1 + capacity)))];
}
