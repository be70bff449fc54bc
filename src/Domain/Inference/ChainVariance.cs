using System.Numerics.Tensors;

namespace Wallflux.Domain.Inference;

/// <summary>The variance within and between chains of one quantity, from which R-hat and the effective sample size follow.</summary>
internal readonly struct ChainVariance
{
    private const double StuckRHat = 1e6;
    private readonly double[] centred;
    private readonly int chains, length;
    private readonly double within, total;

    /// <param name="values">One chain after another. Each is centred on its mean in place.</param>
    public ChainVariance(double[] values, int chains)
    {
        (centred, this.chains, length) = (values, chains, values.Length / chains);
        var means = new double[chains];
        for (var chain = 0; chain < chains; chain++)
        {
            var draws = values.AsSpan(chain * length, length);
            means[chain] = TensorPrimitives.Sum<double>(draws) / length;
            TensorPrimitives.Subtract(draws, means[chain], draws);
        }

        var variance = Autocovariance(0);
        within = variance * length / (length - 1);
        total = variance + MathNet.Numerics.Statistics.ArrayStatistics.Variance(means);
    }

    public double RHat => double.MinNumber(Math.Sqrt(total / within), StuckRHat);

    /// <summary>By Geyer's initial monotone sequence. Lags are computed as needed, which beats an FFT for chains that mix.</summary>
    public double EffectiveSize()
    {
        if (!(within > 0))
            return 1;
        var (sum, ceiling, even, odd) = (0.0, double.PositiveInfinity, 1.0, Autocorrelation(1));
        for (var lag = 2; lag < length - 3 && even + odd > 0; lag += 2)
        {
            ceiling = Math.Min(ceiling, even + odd);
            sum += ceiling;
            (even, odd) = (Autocorrelation(lag), Autocorrelation(lag + 1));
        }

        var time = 2 * sum - 1 + (even > 0 || even + odd >= 0 ? even : 0);
        return centred.Length / Math.Max(time, 1 / Math.Log10(centred.Length));
    }

    private double Autocorrelation(int lag) => 1 - (within - Autocovariance(lag)) / total;

    private double Autocovariance(int lag)
    {
        var sum = 0.0;
        for (var chain = 0; chain < chains; chain++)
            sum += TensorPrimitives.Dot<double>(centred.AsSpan(chain * length, length - lag), centred.AsSpan(chain * length + lag, length - lag));
        return sum / centred.Length;
    }
}
