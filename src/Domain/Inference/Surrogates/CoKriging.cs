using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference.Surrogates;

/// <summary>
/// A Gaussian process for a fine model's outputs. Its mean is alpha times a coarse model's plus a constant for each output, and its
/// covariance is separable: a matrix over the outputs times a <see cref="MaternKernel"/> over the inputs. Immutable.
/// </summary>
internal sealed class CoKriging
{
    // The lengths are fitted to this many of the design's points, since each trial costs the cube of their number.
    private const int SearchPoints = 112;
    private const double FirstLength = 12, LongestLength = 3000;

    private readonly MaternKernel kernel;
    private readonly double[] weights, inverseFactor, constants;

    /// <param name="coarse">For each point of the kernel's design, the outputs.</param>
    public CoKriging(MaternKernel kernel, double[][] coarse, double[][] fine)
    {
        var (count, factor) = (kernel.Count, kernel.Factor());
        (this.kernel, (Alpha, constants, Innovations)) = (kernel, Regress(factor, coarse, fine));
        double[][] columns = [.. Enumerable.Range(0, count).Select(m => Whitened(factor, i => i == m ? 1 : 0, count))];
        inverseFactor = LaneProducts.Group(count, count, (i, m) => columns[m][i]);
        weights = LaneProducts.Group(constants.Length, count, (j, m) => Innovations[j][m]);
    }

    public double Alpha { get; }

    private double[][] Innovations { get; }

    /// <summary>The kernel whose lengths have the greatest likelihood, for outputs that have been brought to one scale.</summary>
    public static MaternKernel FitKernel(double[][] design, int[] inputs, double[][] coarse, double[][] fine, CancellationToken cancellation)
    {
        var count = Math.Min(design.Length, SearchPoints);
        var spreads = inputs.Select(input => design.Select(point => point[input]).StandardDeviation()).ToArray();
        double[] Lengths(double[] logs) => [.. logs.Select((log, i) => spreads[i] * Math.Min(FirstLength * Math.Exp(log), LongestLength))];
        double LogLikelihood(double[] logs)
        {
            var factor = new MaternKernel(design[..count], inputs, Lengths(logs)).Factor();
            var squares = Regress(factor, coarse[..count], fine[..count]).Innovations.Sum(column => TensorPrimitives.SumOfSquares<double>(column));
            return -0.5 * count * Math.Log(squares + double.Epsilon) - Enumerable.Range(0, count).Sum(i => Math.Log(factor[i * count + i]));
        }

        return new(design, inputs, Lengths(CoordinateSearch.Maximise(LogLikelihood, new double[inputs.Length], [0.7, 0.35], cancellation)));
    }

    /// <summary>An entry of the maximum-likelihood covariance over the outputs.</summary>
    public double Covariance(int i, int j) => TensorPrimitives.Dot<double>(Innovations[i], Innovations[j]) / kernel.Count;

    /// <summary>Turns the coarse model's outputs at a point into the prediction of the fine one's.</summary>
    /// <returns>The factor by which <see cref="Covariance"/> becomes that of the prediction's error.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public Lanes Refine(ReadOnlySpan<Lanes> point, Span<Lanes> outputs)
    {
        var count = kernel.Count;
        Span<Lanes> correlations = stackalloc Lanes[count], whitened = stackalloc Lanes[LaneProducts.Padded(count, Width)];
        Span<Lanes> correction = stackalloc Lanes[LaneProducts.Padded(constants.Length, Width)];
        kernel.Correlate(point, correlations);
        LaneProducts.Multiply(inverseFactor, correlations, whitened);
        LaneProducts.Multiply(weights, whitened[..count], correction);
        for (var j = 0; j < constants.Length; j++)
            outputs[j] = MulAdd(Alpha, outputs[j], correction[j] + All(constants[j]));
        return Max(Lanes.One - SumOfSquares(whitened[..count]), 0);
    }

    // Generalised least squares. The innovations are each output's residuals over the design, whitened.
    private static (double Alpha, double[] Constants, double[][] Innovations) Regress(double[] factor, double[][] coarse, double[][] fine)
    {
        var ones = Whitened(factor, _ => 1, fine.Length);
        (double Level, double[] Remainder) Centred(double[][] values, int output)
        {
            var column = Whitened(factor, m => values[m][output], values.Length);
            var level = TensorPrimitives.Dot<double>(column, ones) / TensorPrimitives.SumOfSquares<double>(ones);
            TensorPrimitives.MultiplyAdd<double>(ones, -level, column, column);
            return (level, column);
        }

        var pairs = Enumerable.Range(0, fine[0].Length).Select(j => (Coarse: Centred(coarse, j), Fine: Centred(fine, j))).ToArray();
        var alpha = pairs.Sum(pair => TensorPrimitives.Dot<double>(pair.Coarse.Remainder, pair.Fine.Remainder))
            / (pairs.Sum(pair => TensorPrimitives.SumOfSquares<double>(pair.Coarse.Remainder)) + double.Epsilon);
        foreach (var pair in pairs)
            TensorPrimitives.MultiplyAdd<double>(pair.Coarse.Remainder, -alpha, pair.Fine.Remainder, pair.Fine.Remainder);
        return (alpha, [.. pairs.Select(pair => pair.Fine.Level - alpha * pair.Coarse.Level)], [.. pairs.Select(pair => pair.Fine.Remainder)]);
    }

    private static double[] Whitened(double[] factor, Func<int, double> value, int count)
    {
        var column = new double[count];
        for (var i = 0; i < count; i++)
            column[i] = (value(i) - TensorPrimitives.Dot<double>(factor.AsSpan(i * count, i), column.AsSpan(0, i))) / factor[i * count + i];
        return column;
    }
}
