namespace Wallflux.Domain.Campaigns;

/// <summary>One layer as the user describes it. Any figure may be unknown.</summary>
public sealed record LayerDescription
{
    public LayerDescription(
        string? name = null,
        double? thickness = null,
        double? conductivity = null,
        double? volumetricHeatCapacity = null,
        double? thicknessTolerance = null,
        double? conductivityTolerance = null,
        double? volumetricHeatCapacityTolerance = null)
    {
        Name = name;
        Thickness = Require.Positive(thickness);
        Conductivity = Require.Positive(conductivity);
        VolumetricHeatCapacity = Require.Positive(volumetricHeatCapacity);
        ThicknessTolerance = Require.NotNegative(thicknessTolerance);
        ConductivityTolerance = Require.NotNegative(conductivityTolerance);
        VolumetricHeatCapacityTolerance = Require.NotNegative(volumetricHeatCapacityTolerance);
    }

    public string? Name { get; }

    /// <summary>m.</summary>
    public double? Thickness { get; }

    /// <summary>W/mK.</summary>
    public double? Conductivity { get; }

    /// <summary>J/m3K.</summary>
    public double? VolumetricHeatCapacity { get; }

    /// <summary>Standard uncertainty, m.</summary>
    public double? ThicknessTolerance { get; }

    /// <summary>Standard uncertainty, W/mK.</summary>
    public double? ConductivityTolerance { get; }

    /// <summary>Standard uncertainty, J/m3K.</summary>
    public double? VolumetricHeatCapacityTolerance { get; }
}
