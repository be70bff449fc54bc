namespace Wallflux.Domain.Simulation;

/// <summary>The site and its weather, which is synthetic wherever no series is given.</summary>
public sealed record Weather
{
    /// <summary>Of the outdoor air, degrees C.</summary>
    public double MeanTemperature { get; init; } = 5;

    /// <summary>Half the daily swing, K.</summary>
    public double DailyAmplitude { get; init; } = 3;

    /// <summary>The standard deviation of the temperature's wandering over hours to weeks, K.</summary>
    public double Variability { get; init; } = 2;

    /// <summary>From 0, overcast, to 1, clear. Days vary around it.</summary>
    public double Sunshine { get; init; } = 0.3;

    /// <summary>Degrees north.</summary>
    public double Latitude { get; init; } = 50;

    /// <summary>Degrees east.</summary>
    public double Longitude { get; init; }

    /// <summary>The share of the sunlight that the ground reflects.</summary>
    public double Albedo { get; init; }

    public WeatherSeries? Series { get; init; }
}

/// <summary>Values at even instants, joined by straight lines. Each array that is given must reach the end of the record.</summary>
public sealed record WeatherSeries
{
    public double StepSeconds { get; init; } = 3600;

    /// <summary>How long before the record's start the first value stands.</summary>
    public double HoursBefore { get; init; }

    /// <summary>Degrees C.</summary>
    public IReadOnlyList<double>? ExteriorAirTemperature { get; init; }

    /// <summary>Degrees C.</summary>
    public IReadOnlyList<double>? InteriorAirTemperature { get; init; }

    /// <summary>W/m2. Give it with diffuseHorizontal.</summary>
    public IReadOnlyList<double>? DirectNormal { get; init; }

    /// <summary>W/m2. Give it with directNormal.</summary>
    public IReadOnlyList<double>? DiffuseHorizontal { get; init; }

    /// <summary>On the wall itself, W/m2; in place of directNormal and diffuseHorizontal.</summary>
    public IReadOnlyList<double>? SolarIrradiance { get; init; }
}
