using System.Numerics;

namespace Wallflux.Domain.Physics;

/// <summary>Inverts a Laplace transform by a Fourier series, summed as a continued fraction (de Hoog, Knight and Stokes 1982).</summary>
internal static class DeHoog
{
    private const int Terms = 25;
    private const double Aliasing = 1e-9, BandRatio = 4;

    /// <param name="transform">Of a real function that grows no faster than a power of time.</param>
    /// <param name="times">In rising order. The function is zero up to time zero.</param>
    public static double[] Invert(Func<Complex, Complex> transform, ReadOnlySpan<double> times)
    {
        var values = new double[times.Length];
        for (var i = times.Length - 1; i >= 0 && times[i] > 0;)
        {
            // One set of samples serves a band of times; far below its period it loses accuracy.
            var (latest, halfPeriod) = (times[i], 2 * times[i]);
            var shift = -Math.Log(Aliasing) / (2 * halfPeriod);
            var fraction = ContinuedFraction([.. Enumerable.Range(0, Terms).Select(k => transform(new(shift, k * Math.PI / halfPeriod)))]);
            for (; i >= 0 && times[i] * BandRatio >= latest; i--)
                values[i] = Math.Exp(shift * times[i]) / halfPeriod * Sum(fraction, Complex.FromPolarCoordinates(1, Math.PI * times[i] / halfPeriod)).Real;
        }

        return values;
    }

    // The quotient-difference algorithm, one column at a time.
    private static Complex[] ContinuedFraction(Complex[] series)
    {
        series[0] /= 2;
        var (fraction, quotients, differences) = (new Complex[Terms], new Complex[Terms], new Complex[Terms]);
        fraction[0] = series[0];
        for (var i = 0; i < Terms - 1; i++)
            quotients[i] = series[i + 1] / series[i];
        for (var k = 2; k < Terms; k += 2)
        {
            for (var i = 0; i < Terms - k; i++)
                differences[i] = quotients[i + 1] - quotients[i] + differences[i + 1];
            (fraction[k - 1], fraction[k]) = (-quotients[0], -differences[0]);
            for (var i = 0; i < Terms - k - 1; i++)
                quotients[i] = quotients[i + 1] * differences[i + 1] / differences[i];
        }

        return fraction;
    }

    private static Complex Sum(Complex[] fraction, Complex z)
    {
        var half = (1 + (fraction[^2] - fraction[^1]) * z) / 2;
        var tail = -half * (1 - Complex.Sqrt(1 + fraction[^1] * z / (half * half)));
        for (var k = Terms - 2; k > 0; k--)
            tail = fraction[k] * z / (1 + tail);
        return fraction[0] / (1 + tail);
    }
}
