using System.Numerics.Tensors;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.GreyBox;

/// <summary>The Kalman likelihood of a network (Ha 2020, equation 9), with the reading's noise maximised out in closed form.</summary>
internal sealed class RcLikelihood(RcStructure structure, GreyBoxSeries series) : ILogDensity
{
    // Keeps the likelihood finite on a record without noise, K.
    private const double LeastNoise = 1e-4;

    private readonly double[] predictions = new double[series.Measured.Length], variances = new double[series.Measured.Length];
    private readonly double[] innovations = new double[series.Readings];

    public int ResidualCount => series.Readings + structure.Parameters.Length;

    public void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        var size = structure.Parameters.Length;
        for (var i = 0; i < values.Length; i++)
            values[i] = LogLikelihood(points.Slice(i * size, size)) - TensorPrimitives.SumOfSquares(points.Slice(i * size, size)) / 2;
    }

    public double LogLikelihood(ReadOnlySpan<double> scores)
    {
        var spread = Filter(scores);
        return -series.Readings * (Math.Log(spread * Noise()) + 0.5 * Math.Log(Math.Tau * Math.E));
    }

    /// <summary>Least squares on these maximises the likelihood: it depends on the scaled innovations only through their sum of squares.</summary>
    public void Residuals(ReadOnlySpan<double> scores, Span<double> residuals)
    {
        var spread = Filter(scores);
        TensorPrimitives.Multiply(innovations, spread, residuals[..series.Readings]);
        TensorPrimitives.Multiply(scores, spread * Noise(), residuals[series.Readings..]);
    }

    /// <summary>The reading's noise in K, and the lag-one autocorrelation of the standardised innovations.</summary>
    public (double Noise, double Autocorrelation) InnovationsAt(double[] scores)
    {
        Filter(scores);
        var noise = Noise();
        return (noise, TensorPrimitives.Dot<double>(innovations.AsSpan(1), innovations.AsSpan(..^1)) / (series.Readings * noise * noise));
    }

    /// <summary>The network's response to its inputs alone, never corrected by a reading.</summary>
    public double[] Simulate(double[] scores)
    {
        var simulated = new double[predictions.Length];
        KalmanFilter.Run(SystemAt(scores)!, series.Step, series.Inputs, [.. simulated.Select(_ => double.NaN)], simulated, variances);
        return simulated;
    }

    public double SlowestTimeConstant(double[] scores) => 1 / SystemAt(scores)!.Rates.Min();

    private ModalSystem? SystemAt(ReadOnlySpan<double> scores) => RcEquations.SystemOf(structure, structure.ValuesAt(scores), series);

    private double Noise() => Math.Sqrt(TensorPrimitives.SumOfSquares<double>(innovations) / series.Readings + LeastNoise * LeastNoise);

    // Standardises the innovations, and returns the geometric mean of the standard deviations that did so.
    private double Filter(ReadOnlySpan<double> scores)
    {
        if (SystemAt(scores) is not { } system)
            return double.NaN;
        var measured = series.Measured;
        KalmanFilter.Run(system, series.Step, series.Inputs, measured, predictions, variances);
        var logs = 0.0;
        for (int k = 0, n = 0; k < measured.Length; k++)
        {
            if (!double.IsNaN(measured[k]))
                (innovations[n++], logs) = ((measured[k] - predictions[k]) / Math.Sqrt(variances[k]), logs + Math.Log(variances[k]));
        }

        return Math.Exp(logs / (2 * series.Readings));
    }
}
