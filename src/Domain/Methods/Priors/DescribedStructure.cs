using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Priors;

/// <summary>The prior for a wall whose layers the user gave.</summary>
internal static class DescribedStructure
{
    // Relative standard uncertainties where none is given. A catalogue's conductivity is the very thing under test, so it is held loosely.
    private const double ThicknessSpread = 0.08, ConductivitySpread = 0.35, CapacitySpread = 0.25, LeastSpread = 0.003;

    // A layer this heavy, in J/m2K, is masonry, whose faces may differ from its core.
    private const double MassiveCapacity = 80_000;

    private static readonly LogRange AnyThickness = LogRange.Between(0.008, 0.5), AnyConductivity = LogRange.Between(0.02, 3);

    public static Structure Of(WallDescription wall, Sensors sensors)
    {
        var leaves = wall.Layers.Select((layer, index) => LeafOf(layer, index, sensors.FluxGainUncertainty)).ToArray();
        var massive = Enumerable.Range(0, leaves.Length)
            .Where(i => wall.Layers[i].ConductivityTolerance is null && leaves[i].Thickness.Median * leaves[i].Capacity.Median > MassiveCapacity)
            .ToArray();
        if (massive is [var inner, ..] and [.., var outer])
        {
            leaves[inner] = leaves[inner] with { Parts = Part.InnerFace };
            leaves[outer] = leaves[outer] with { Parts = inner == outer ? Part.BothFaces : Part.OuterFace };
        }

        return new("described", wall.Type, 1, leaves) { ReportsParts = false };
    }

    // The fit is to the flux as read, so a material seems to differ by the plate's gain as well.
    private static Leaf LeafOf(LayerDescription layer, int index, double gain)
    {
        var conductivity = Given(layer.Conductivity, layer.ConductivityTolerance, ConductivitySpread, gain) ?? AnyConductivity;
        return new(
            layer.Name ?? $"layer {index + 1}",
            Given(layer.Thickness, layer.ThicknessTolerance, ThicknessSpread, 0) ?? AnyThickness,
            conductivity,
            Given(layer.VolumetricHeatCapacity, layer.VolumetricHeatCapacityTolerance, CapacitySpread, gain) ?? CapacityLike(layer.Conductivity))
        {
            Correlation = layer is { Conductivity: null, VolumetricHeatCapacity: null } ? 0.8 : 0,
        };
    }

    private static LogRange? Given(double? value, double? tolerance, double usualSpread, double gain) =>
        value is { } given ? LogRange.Around(given, Math.Clamp(double.Hypot(tolerance / given ?? usualSpread, gain), LeastSpread, 2)) : null;

    private static LogRange CapacityLike(double? conductivity) => conductivity switch
    {
        null => LogRange.Between(2e4, 4e6),
        < 0.07 => LogRange.Between(1.2e4, 3e5),
        < 0.4 => LogRange.Between(1e5, 2e6),
        _ => LogRange.Between(0.8e6, 2.5e6),
    };
}
