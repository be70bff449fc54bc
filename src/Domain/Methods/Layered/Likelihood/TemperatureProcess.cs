using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>
/// A Gaussian process for the stretches of a temperature that were not logged: a level, weather over days, changes over hours and a
/// daily cycle. Every term of its covariance is Re(variance x exp(-rate |t|)), so the filters' states have closed-form covariances.
/// </summary>
internal sealed class TemperatureProcess
{
    private const double Hour = 3600, Day = 86400, Daily = Math.Tau / Day, LevelVariance = 100;

    private readonly double[] values;
    private readonly double step, level, nugget;
    private readonly (double Variance, Complex Rate)[] terms;

    /// <param name="values">NaN where missing. The first must be a reading.</param>
    /// <param name="leastWeather">The standard deviation over days to assume even if the record shows less, K.</param>
    public TemperatureProcess(double[] values, double step, double leastWeather)
    {
        (this.values, this.step) = (values, step);
        var perHour = Math.Max(1, (int)Math.Round(Hour / step));
        var hourly = Series.BlockMeans(values.AsSpan(0, Math.Min(values.Length, (int)(14 * Day / step))), perHour);
        level = Series.Mean(hourly);
        nugget = Math.Pow(Series.Noise(values), 2) + 1e-4;

        // A record shorter than a day cannot show its daily cycle, so a usual one is assumed.
        var cycle = DailyCycle.Of(hourly, perHour * step);
        var daily = hourly.Length * perHour * step >= 20 * Hour ? cycle.Variance : cycle.Variance + Math.Pow(0.6 * leastWeather, 2);
        var weather = Math.Max(leastWeather * leastWeather, cycle.RestVariance);
        terms =
        [
            (weather, 1 / (3 * Day)),
            (0.02 * weather + 0.1 * daily, 1 / (4 * Hour)),
            (0.03 * weather + daily, new(1 / (4 * Day), Daily)),
            (0.005 * weather + 0.15 * daily, new(1 / (3 * Day), 2 * Daily)),
        ];
    }

    /// <summary>The filters' states where the record begins: their mean, and the main directions in which they are uncertain.</summary>
    /// <param name="importance">Of an error in each filter's state.</param>
    public (double[] Mean, double[][] Directions) InitialState(FilterBank bank, double[] importance, int directions)
    {
        var rates = bank.Rates.ToArray();
        var (times, factor, whitened) = Condition(Nearby(0, direction: 1));
        var cross = rates.Select(p => Whiten(factor, times.Select(t => Sum(rate => p / (p + rate) * Complex.Exp(-rate * t))))).ToArray();
        var covariance = Matrix<double>.Build.Dense(rates.Length, rates.Length, (k, l) =>
        {
            var (p, q) = (rates[k], rates[l]);
            return importance[k] * importance[l] * (Sum(rate => p * q * (p + q + 2 * rate) / ((p + rate) * (q + rate) * (p + q))) - Dot(cross[k], cross[l]));
        });
        var axes = ((covariance + covariance.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        double[] Direction(int column) =>
            [.. axes.EigenVectors.Column(column).Select((entry, k) => entry / importance[k] * Math.Sqrt(Math.Max(axes.EigenValues[column].Real, 0)))];
        return ([.. cross.Select(row => level + Dot(row, whitened))], [.. Enumerable.Range(1, directions).Select(rank => Direction(rates.Length - rank))]);
    }

    /// <summary>Writes the likeliest course across a gap, and returns its standard deviation at the middle.</summary>
    public double Fill(int first, int end, double[] series)
    {
        var (times, factor, _) = Condition([.. Nearby(first - 1, direction: -1), .. Nearby(end, direction: 1)]);
        double[] Cross(double time) => [.. times.Select(t => Sum(rate => Complex.Exp(-rate * Math.Abs(t - time))))];
        var weights = times.Select(t => values[(int)(t / step)] - level).ToArray();
        Cholesky.Solve(factor, weights);
        var stride = Math.Max(1, (int)(Hour / 2 / step));
        var course = series[(first - 1)..Math.Min(end + 1, series.Length)];
        for (var i = first; i < end; i++)
            course[i - first + 1] = (i - first + 1) % stride == 0 ? level + Dot(Cross((i + 0.5) * step), weights) : double.NaN;
        Series.Bridged(course).CopyTo(series, first - 1);

        var middle = Whiten(factor, Cross((first + end) * step / 2));
        return Math.Sqrt(Math.Max(Sum(_ => 1) - Dot(middle, middle), 0));
    }

    private static double Dot(double[] a, double[] b) => System.Numerics.Tensors.TensorPrimitives.Dot<double>(a, b);

    private static double[] Whiten(double[] factor, IEnumerable<double> vector)
    {
        var whitened = vector.ToArray();
        Cholesky.Whiten(factor, whitened);
        return whitened;
    }

    // Readings over three days from a sample, ever more widely spaced.
    private List<int> Nearby(int from, int direction)
    {
        var samples = new List<int>();
        for (var seconds = 0.0; seconds < 3 * Day; seconds += Math.Max(step, Math.Min(Hour / 6 + seconds / 6, 3 * Hour)))
        {
            var i = from + direction * (int)Math.Round(seconds / step);
            if (i >= 0 && i < values.Length && !double.IsNaN(values[i]) && !samples.Contains(i))
                samples.Add(i);
        }

        return samples;
    }

    private (double[] Times, double[] Factor, double[] Whitened) Condition(List<int> samples)
    {
        var (times, size) = (samples.Select(i => (i + 0.5) * step).ToArray(), samples.Count);
        var factor = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
                factor[i * size + j] = Sum(rate => Complex.Exp(-rate * Math.Abs(times[i] - times[j]))) + (i == j ? nugget : 0);
        }

        return Cholesky.TryFactor(factor, size)
            ? (times, factor, Whiten(factor, samples.Select(i => values[i] - level)))
            : throw new ArithmeticException("The temperature's covariance is not positive definite.");
    }

    private double Sum(Func<Complex, Complex> shape)
    {
        var sum = LevelVariance;
        foreach (var (variance, rate) in terms)
            sum += variance * shape(rate).Real;
        return sum;
    }
}
