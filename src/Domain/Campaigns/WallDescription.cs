namespace Wallflux.Domain.Campaigns;

public enum WallType
{
    Unknown,
    SolidMasonry,
    SingleLeaf,
    Cavity,
    InternallyInsulated,
    ExternallyInsulated,
    Lightweight,
}

/// <summary>What the user knows of the wall before the test.</summary>
public sealed record WallDescription
{
    public WallDescription(
        WallType type = WallType.Unknown,
        double? thickness = null,
        double? thicknessTolerance = null,
        IReadOnlyList<LayerDescription>? layers = null,
        double? targetUValue = null)
    {
        Type = type;
        Thickness = Require.Positive(thickness);
        ThicknessTolerance = Require.NotNegative(thicknessTolerance);
        Layers = [.. layers ?? []];
        TargetUValue = Require.Positive(targetUValue);
    }

    public static WallDescription Unknown { get; } = new();

    public WallType Type { get; }

    /// <summary>The whole wall's thickness, m.</summary>
    public double? Thickness { get; }

    /// <summary>The standard uncertainty of <see cref="Thickness"/>, m.</summary>
    public double? ThicknessTolerance { get; }

    /// <summary>Inside first. Empty where the build-up is not known.</summary>
    public IReadOnlyList<LayerDescription> Layers { get; }

    /// <summary>The U-value that the wall should not exceed, W/m2K.</summary>
    public double? TargetUValue { get; }
}
