namespace Wallflux.Domain.Physics;

/// <summary>A homogeneous layer. One-dimensional conduction depends on its resistance and capacity alone.</summary>
/// <param name="Resistance">m2K/W.</param>
/// <param name="Capacity">J/m2K.</param>
/// <param name="Thickness">m; matters only where heat flows sideways.</param>
internal readonly record struct Layer(double Resistance, double Capacity, double Thickness = 0)
{
    public static Layer Of(double thickness, double conductivity, double volumetricHeatCapacity) =>
        new(thickness / conductivity, thickness * volumetricHeatCapacity, thickness);

    /// <summary>A surface film or air gap: resistance without mass.</summary>
    public static Layer Film(double resistance) => new(resistance, 0);

    /// <summary>The layers of a wall whose every figure was given; null otherwise.</summary>
    public static Layer[]? AllOf(Campaigns.WallDescription wall)
    {
        var layers = new List<Layer>();
        foreach (var layer in wall.Layers)
        {
            if (layer is not { Thickness: { } thickness, Conductivity: { } conductivity, VolumetricHeatCapacity: { } capacity })
                return null;
            layers.Add(Of(thickness, conductivity, capacity));
        }

        return layers.Count > 0 ? [.. layers] : null;
    }
}
