using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.Priors;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.HeatedSurface;

/// <summary>
/// A build-up whose thicknesses are fixed. One-dimensional flow sees only each layer's resistance and capacity, so the doubt about a
/// thickness widens the priors of those two. A point holds their normal scores, layer by layer.
/// </summary>
internal sealed class FixedLayers(Structure structure)
{
    public Structure Structure => structure;

    /// <summary>Each layer's resistance, then its capacity.</summary>
    public LogRange[] Priors { get; } =
    [
        .. structure.Leaves.SelectMany(leaf => new LogRange[]
        {
            new(leaf.Thickness.Centre - leaf.Conductivity.Centre, double.Hypot(leaf.Thickness.Spread, leaf.Conductivity.Spread)),
            new(leaf.Thickness.Centre + leaf.Capacity.Centre, double.Hypot(leaf.Thickness.Spread, leaf.Capacity.Spread)),
        }),
    ];

    public int Count => structure.Leaves.Count;

    public static FixedLayers[] For(Survey survey) => [.. Structures.For(survey.Wall, survey.Sensors).Select(candidate => new FixedLayers(candidate))];

    /// <summary>R1, C1, R2 and so on.</summary>
    public static (string Name, string Unit) Label(int coordinate) => coordinate % 2 == 0 ? ($"R{coordinate / 2 + 1}", "m2K/W") : ($"C{coordinate / 2 + 1}", "J/m2K");

    public double Value(int coordinate, double score) => Math.Exp(Priors[coordinate].Centre + Priors[coordinate].Spread * score);

    public Layer[] At(double[] point) =>
        [.. structure.Leaves.Select((leaf, k) => new Layer(Value(2 * k, point[2 * k]), Value(2 * k + 1, point[2 * k + 1]), leaf.Thickness.Median))];

    public double Resistance(double[] point) => At(point).Sum(layer => layer.Resistance);

    public double Capacity(double[] point) => At(point).Sum(layer => layer.Capacity);

    /// <summary>One standard deviation above the thickness that a layer's fitted resistance suggests, m.</summary>
    public double AmpleThickness(int layer, double[] point)
    {
        var (thickness, conductivity) = (structure.Leaves[layer].Thickness, structure.Leaves[layer].Conductivity);
        return Math.Exp(thickness.Centre + thickness.Spread * (point[2 * layer] * thickness.Spread + conductivity.Spread) / Priors[2 * layer].Spread);
    }

    /// <summary>The prior's mean of the squared difference between a layer's resistance and a given one.</summary>
    public double MeanSquareFrom(int layer, double resistance)
    {
        var (prior, variance) = (Priors[2 * layer], Math.Pow(Priors[2 * layer].Spread, 2));
        var mean = prior.Median * Math.Exp(variance / 2);
        return Math.Pow(mean - resistance, 2) + mean * mean * (Math.Exp(variance) - 1);
    }

    public EquivalentLayer[] Describe(double[] point) =>
        [.. At(point).Zip(structure.Leaves, (layer, leaf) => new EquivalentLayer(leaf.Name, layer.Thickness, layer.Thickness / layer.Resistance, layer.Capacity / layer.Thickness))];
}

/// <summary>The material that gives a layer its fitted resistance and capacity at an assumed thickness. SI units.</summary>
public sealed record EquivalentLayer(string Name, double Thickness, double Conductivity, double VolumetricHeatCapacity);
