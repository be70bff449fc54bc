using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;

namespace Wallflux.Domain.Simulation;

/// <summary>A test to simulate.</summary>
/// <param name="Wall">Every layer needs all its figures.</param>
/// <param name="Start">Where the first sample's interval begins.</param>
public sealed record Scenario(WallDescription Wall, Protocol Protocol, DateTimeOffset Start, double StepSeconds, int Rows, IReadOnlyList<ChannelRole> Channels)
{
    public const double DefaultDaysBefore = 15;

    public double DaysBefore { get; init; } = DefaultDaysBefore;

    /// <summary>The interface's thermometer lies behind this layer, counted from 1.</summary>
    public int InterfaceAfterLayer { get; init; } = 1;

    public Heating Heating { get; init; } = new();

    public Weather Weather { get; init; } = new();

    public Room Room { get; init; } = new();

    public Surfaces Surfaces { get; init; } = new();

    public SimulatedSensors Sensors { get; init; } = new();

    public long Seed { get; init; }
}

/// <summary>What the heater does from the protocol's heatingStart on.</summary>
public sealed record Heating
{
    /// <summary>Applied to a heated patch, W/m2. Unset: 400.</summary>
    public double? Flux { get; init; }

    /// <summary>How far the air of a heated room warms, K. Unset: 15.</summary>
    public double? AirRise { get; init; }

    /// <summary>Of the approach to full heat, s; 0 is a step. Unset: 0 for a patch, 1800 for a room.</summary>
    public double? TimeConstantSeconds { get; init; }

    /// <summary>Unset: to the end of the record.</summary>
    public double? Hours { get; init; }
}

/// <summary>The air inside, before any test heating.</summary>
public sealed record Room
{
    /// <summary>By day, degrees C.</summary>
    public double Temperature { get; init; } = 20;

    /// <summary>How far it cools at night, K.</summary>
    public double Setback { get; init; }
}

/// <summary>How the wall's faces meet the air and the sun.</summary>
public sealed record Surfaces
{
    /// <summary>Convection and radiation together, m2K/W.</summary>
    public double InteriorResistance { get; init; } = Boundaries.InteriorFilm;

    /// <summary>Convection and radiation together, m2K/W.</summary>
    public double ExteriorResistance { get; init; } = Boundaries.ExteriorFilm;

    /// <summary>The share of the sunlight that the outer face absorbs.</summary>
    public double SolarAbsorptance { get; init; } = 0.6;

    /// <summary>The compass bearing that the outer face looks to: 0 north, 90 east, 180 south.</summary>
    public double Facing { get; init; }
}

/// <summary>Standard deviations of the instruments' errors. Noise is drawn for each sample; a gain or an offset once for each sensor.</summary>
public sealed record SimulatedSensors
{
    /// <summary>K.</summary>
    public double TemperatureNoise { get; init; } = 0.02;

    /// <summary>Of each plate, W/m2.</summary>
    public double FluxNoise { get; init; } = 0.2;

    /// <summary>Relative, for each plate: 0.05 is 5 %.</summary>
    public double FluxGainUncertainty { get; init; }

    /// <summary>K, for each thermometer.</summary>
    public double TemperatureOffsetUncertainty { get; init; }
}
