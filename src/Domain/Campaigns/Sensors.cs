namespace Wallflux.Domain.Campaigns;

/// <summary>The instruments' systematic errors, as standard uncertainties. Zero switches a term off.</summary>
public sealed record Sensors
{
    public const double DefaultFluxGainUncertainty = 0.05;
    public const double DefaultTemperatureOffsetUncertainty = 0.1;

    public Sensors(
        double fluxGainUncertainty = DefaultFluxGainUncertainty,
        double temperatureOffsetUncertainty = DefaultTemperatureOffsetUncertainty,
        double plateResistance = 0)
    {
        FluxGainUncertainty = Require.NotNegative(fluxGainUncertainty);
        TemperatureOffsetUncertainty = Require.NotNegative(temperatureOffsetUncertainty);
        PlateResistance = Require.NotNegative(plateResistance);
    }

    public static Sensors Typical { get; } = new();

    /// <summary>Relative, for each plate: calibration, contact and disturbed isotherms together.</summary>
    public double FluxGainUncertainty { get; }

    /// <summary>K, for each thermometer.</summary>
    public double TemperatureOffsetUncertainty { get; }

    /// <summary>One plate's own resistance, m2K/W.</summary>
    public double PlateResistance { get; }
}
