using Wallflux.Domain.Campaigns;

namespace Wallflux.Infrastructure.Persistence;

/// <summary>What a simulated record was made from. It is kept for comparison, and no method reads it.</summary>
public sealed record TruthSpec
{
    /// <summary>Surface to surface, m2K/W.</summary>
    public double? RValue { get; init; }

    /// <summary>Air to air, through the simulated films, W/m2K.</summary>
    public double? UValue { get; init; }

    /// <summary>J/m2K.</summary>
    public double? HeatCapacity { get; init; }

    public IReadOnlyList<LayerSpec>? Layers { get; init; }

    /// <summary>The factor in each plate's readings.</summary>
    public IReadOnlyDictionary<ChannelRole, double>? Gains { get; init; }

    /// <summary>The error in each thermometer's readings, K.</summary>
    public IReadOnlyDictionary<ChannelRole, double>? Offsets { get; init; }
}
