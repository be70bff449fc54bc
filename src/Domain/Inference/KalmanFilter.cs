namespace Wallflux.Domain.Inference;

/// <summary>
/// A stable linear system in modal coordinates with one noisy reading: dx = (-Rates x + Gains u) dt + dw, y = Output x + Feedthrough u + e.
/// </summary>
/// <param name="Rates">Of each mode's decay, 1/s; positive.</param>
/// <param name="Gains">For each mode, one for each input.</param>
/// <param name="Diffusion">The covariance of dw per second, in units of the variance of e.</param>
/// <param name="Initial">The state at the first reading.</param>
internal sealed record ModalSystem(double[] Rates, double[][] Gains, double[][] Diffusion, double[] Output, double[] Feedthrough, double[] Initial);

/// <summary>The Kalman filter of a <see cref="ModalSystem"/>, discretised exactly for inputs that are constant over the step centred on each reading.</summary>
internal static class KalmanFilter
{
    /// <param name="inputs">One series for each input, without gaps.</param>
    /// <param name="readings">NaN marks a missing one, across which the filter only predicts.</param>
    /// <param name="predictions">Receives each reading's mean, given the earlier readings.</param>
    /// <param name="variances">Receives each prediction error's variance, in units of the variance of a reading's noise.</param>
    public static void Run(ModalSystem system, double step, double[][] inputs, ReadOnlySpan<double> readings, Span<double> predictions, Span<double> variances)
    {
        var (size, rates, output) = (system.Rates.Length, system.Rates, system.Output);
        double[] halfDecay = [.. rates.Select(rate => Math.Exp(-rate * step / 2))], halfHold = [.. rates.Select(rate => Integral(rate, step / 2))];
        double[] fading = new double[size * size], added = new double[size * size], covariance = new double[size * size];
        for (var n = 0; n < size * size; n++)
        {
            var (i, j) = Math.DivRem(n, size);
            (fading[n], added[n]) = (Math.Exp(-(rates[i] + rates[j]) * step), system.Diffusion[i][j] * Integral(rates[i] + rates[j], step));
        }

        double[] state = [.. system.Initial], push = new double[size], cross = new double[size];
        for (var k = 0; k < readings.Length; k++)
        {
            var (mean, variance) = (Combine(system.Feedthrough, inputs, k), 1.0);
            for (var i = 0; i < size; i++)
            {
                push[i] = halfHold[i] * Combine(system.Gains[i], inputs, k);
                if (k > 0)
                    state[i] = halfDecay[i] * state[i] + push[i];
                cross[i] = 0;
                for (var j = 0; j < size; j++)
                    cross[i] += covariance[i * size + j] * output[j];
                (mean, variance) = (mean + output[i] * state[i], variance + output[i] * cross[i]);
            }

            (predictions[k], variances[k]) = (mean, variance);
            var (error, weight) = double.IsNaN(readings[k]) ? (0, 0) : (readings[k] - mean, 1 / variance);
            for (var i = 0; i < size; i++)
            {
                state[i] = halfDecay[i] * (state[i] + cross[i] * weight * error) + push[i];
                for (int j = 0, n = i * size; j < size; j++, n++)
                    covariance[n] = fading[n] * (covariance[n] - cross[i] * cross[j] * weight) + added[n];
            }
        }
    }

    // The integral of exp(-rate t) from 0 to time, through tanh so that a slow mode loses no digits.
    private static double Integral(double rate, double time)
    {
        var tanh = Math.Tanh(rate * time / 2);
        return 2 * tanh / ((1 + tanh) * rate);
    }

    private static double Combine(double[] weights, double[][] inputs, int index)
    {
        var sum = 0.0;
        for (var i = 0; i < weights.Length; i++)
            sum += weights[i] * inputs[i][index];
        return sum;
    }
}
