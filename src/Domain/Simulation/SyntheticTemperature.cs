using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Simulation;

/// <summary>Air temperatures for simulated records, as functions of seconds since a midnight.</summary>
internal static class SyntheticTemperature
{
    private const double Day = 86400;

    /// <summary>A daily cycle that peaks at 15:00, on weather that wanders over hours to weeks.</summary>
    /// <param name="weather">The standard deviation of the wandering, K.</param>
    public static Func<double, double> Outdoors(double mean, double dailyAmplitude, double weather, RandomStream random)
    {
        const int waveCount = 16;
        var waves = Enumerable.Range(0, waveCount)
            .Select(k => Day * 0.1 * Math.Pow(200, (k + random.Uniform()) / waveCount))
            .Select(period => (Frequency: Math.Tau / period, Phase: random.Uniform(0, Math.Tau), Amplitude: Math.Min(period / (4 * Day), 1)))
            .ToArray();
        var scale = weather / Math.Sqrt(waves.Sum(wave => wave.Amplitude * wave.Amplitude / 2));
        return seconds =>
        {
            var temperature = mean + dailyAmplitude * Math.Cos(Math.Tau * (seconds / Day - 15.0 / 24));
            foreach (var (frequency, phase, amplitude) in waves)
                temperature += scale * amplitude * Math.Sin(frequency * seconds + phase);
            return temperature;
        };
    }

    /// <summary>A heated room that cools by <paramref name="setback"/> kelvin at night.</summary>
    public static Func<double, double> Room(double daytime, double setback) =>
        seconds => daytime - setback / (1 + Math.Exp(-6 * (Math.Cos(Math.Tau * (seconds / Day - 2.5 / 24)) - 0.4)));
}
