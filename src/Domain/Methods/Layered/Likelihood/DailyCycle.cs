using System.Numerics;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>The 24-hour wave in a series.</summary>
/// <param name="PeakSeconds">After the series begins.</param>
/// <param name="RestVariance">Of the series about its mean, less the wave's.</param>
internal readonly record struct DailyCycle(double Amplitude, double PeakSeconds, double RestVariance)
{
    private const double Day = 86400;

    public double Variance => Amplitude * Amplitude / 2;

    public static DailyCycle Of(ReadOnlySpan<double> values, double step)
    {
        // Departures from a running daily mean, so that a change of weather is not taken for a wave.
        var (mean, perDay) = (Series.Mean(values), Math.Clamp((int)Math.Round(Day / step), 1, values.Length));
        var (wave, squares, count) = (Complex.Zero, 0.0, 0);
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
                continue;
            var around = Series.Mean(values.Slice(Math.Clamp(i - perDay / 2, 0, values.Length - perDay), perDay));
            wave += Complex.FromPolarCoordinates(values[i] - around, Math.Tau * (i + 0.5) * step / Day);
            (squares, count) = (squares + Math.Pow(values[i] - mean, 2), count + 1);
        }

        var amplitude = 2 * wave.Magnitude / count;
        return new(amplitude, (wave.Phase / Math.Tau + 1) % 1 * Day, Math.Max(squares / count - amplitude * amplitude / 2, 0));
    }
}
