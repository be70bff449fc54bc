using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference.Tempering;

/// <summary>
/// A change of variables, with a constant Jacobian, under which a cloud looks like a standard normal. The curved coordinates are
/// turned to their principal axes, loosest first, and each axis is regressed on the earlier ones and on their products. That
/// straightens the thin, bent ridges which precise data leave in a wide prior (a triangular map: Parno and Marzouk 2018).
/// </summary>
internal sealed class TransportMap
{
    // A regression term is kept if it stands this many standard errors from zero.
    private const double Significance = 2.5;

    private readonly int dimension, straight, curved;
    private readonly double[] mean, toAxes, fromAxes, spread;
    private readonly double[][] regression;
    private readonly int[] featureOf;

    /// <param name="pool">Its likelihood's curved coordinates are those that enter in products.</param>
    /// <param name="effectiveSize">How many independent points the cloud is worth.</param>
    public TransportMap(PointCloud cloud, WalkerPool pool, double effectiveSize)
    {
        (dimension, straight, curved) = (cloud.Dimension, cloud.Dimension - pool.CurvedDimension, pool.CurvedDimension);
        (mean, spread, regression, featureOf) = (new double[dimension], new double[dimension], new double[dimension][], new int[dimension]);
        (toAxes, fromAxes) = (new double[curved * curved], new double[curved * curved]);
        FeatureCount = 1;
        for (var i = 0; i < dimension; i++)
            (featureOf[i], FeatureCount) = (FeatureCount, FeatureCount + 1 + ProductsOf(i));
        FindAxes(cloud);
        Regress(FeatureMoments(cloud, pool), effectiveSize);
    }

    /// <summary>The length of the scratch space that the two directions need.</summary>
    public int FeatureCount { get; }

    public static int FeatureCountFor(int dimension, int curved) => 1 + dimension + curved * (curved + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToNormal(ReadOnlySpan<Lanes> scores, Span<Lanes> normal, Span<Lanes> features)
    {
        Expand(scores, normal, features);
        for (var i = 0; i < dimension; i++)
            normal[i] = (features[featureOf[i]] - Dot(regression[i], features)) / spread[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToScores(ReadOnlySpan<Lanes> normal, Span<Lanes> scores, Span<Lanes> features)
    {
        features[0] = Lanes.One;
        for (var i = 0; i < dimension; i++)
            Append(i, MulAdd(spread[i], normal[i], Dot(regression[i], features)), features);
        for (var i = 0; i < dimension; i++)
            scores[i] = i < straight ? features[featureOf[i]] + All(mean[i]) : All(mean[i]);
        for (var axis = 0; axis < curved; axis++)
        {
            var value = features[featureOf[straight + axis]];
            for (var j = 0; j < curved; j++)
                scores[straight + j] = MulAdd(fromAxes[axis * curved + j], value, scores[straight + j]);
        }
    }

    // Only the loosest axes are wide enough to bend the others.
    private int ProductsOf(int coordinate) => coordinate >= straight && coordinate - straight < Math.Min(curved - 1, 14) ? coordinate - straight + 1 : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int coordinate, Lanes value, Span<Lanes> features)
    {
        var (first, products) = (featureOf[coordinate], ProductsOf(coordinate));
        features[first] = value;
        for (var j = 0; j < products; j++)
            features[first + 1 + j] = value * features[featureOf[straight + j]];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(ReadOnlySpan<Lanes> scores, Span<Lanes> centred, Span<Lanes> features)
    {
        features[0] = Lanes.One;
        for (var i = 0; i < dimension; i++)
            centred[i] = scores[i] - All(mean[i]);
        for (var i = 0; i < dimension; i++)
            Append(i, i < straight ? centred[i] : Dot(toAxes.AsSpan((i - straight) * curved, curved), centred[straight..]), features);
    }

    private void FindAxes(PointCloud cloud)
    {
        for (var batch = 0; batch < cloud.Batches; batch++)
        {
            for (var i = 0; i < dimension; i++)
                mean[i] += Vector512.Sum(cloud[batch][i]) / cloud.Count;
        }

        if (curved == 0)
            return;
        var moments = new Moments(curved);
        for (var batch = 0; batch < cloud.Batches; batch++)
        {
            var row = moments.NextRow();
            for (var j = 0; j < curved; j++)
                row[j] = cloud[batch][straight + j] - All(mean[straight + j]);
        }

        var covariance = moments.Means();
        var axes = Matrix<double>.Build.Dense(curved, curved, (i, j) => covariance[Math.Max(i, j) * curved + Math.Min(i, j)]).Evd(Symmetricity.Symmetric);
        for (var axis = 0; axis < curved; axis++)
        {
            var column = curved - 1 - axis;
            var deviation = Math.Sqrt(Math.Max(axes.EigenValues[column].Real, 1e-12));
            for (var j = 0; j < curved; j++)
                (toAxes[axis * curved + j], fromAxes[axis * curved + j]) = (axes.EigenVectors[j, column] / deviation, axes.EigenVectors[j, column] * deviation);
        }
    }

    // Always two halves, added in order, so that the thread count changes no digit.
    private double[] FeatureMoments(PointCloud cloud, WalkerPool pool)
    {
        var halves = new double[2][];
        pool.ForEach(halves.Length, (_, half) =>
        {
            var (moments, centred) = (new Moments(FeatureCount), new Lanes[dimension]);
            for (var batch = half; batch < cloud.Batches; batch += halves.Length)
                Expand(cloud[batch], centred, moments.NextRow());
            halves[half] = moments.Means();
        });
        TensorPrimitives.Lerp(halves[0], halves[1], (double)(cloud.Batches / 2) / cloud.Batches, halves[0]);
        return halves[0];
    }

    // The features come in the order of the regressions, so one Cholesky factor of their moments solves them all.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Regress(double[] factor, double effectiveSize)
    {
        var size = FeatureCount;
        for (var f = 0; f < size; f++)
            factor[f * size + f] += 1e-8 + (f == 0 || Array.IndexOf(featureOf, f) >= 0 ? 0 : 2 / effectiveSize);
        if (!Cholesky.TryFactor(factor, size))
            throw new ArithmeticException("The cloud holds a point that is not finite.");

        for (var i = 0; i < dimension; i++)
        {
            var row = featureOf[i];
            var weights = factor.AsSpan(row * size, row).ToArray();
            var variance = Math.Pow(factor[row * size + row], 2);
            var chance = Significance * Math.Sqrt(variance / Math.Max(effectiveSize - row, effectiveSize / 4));
            for (var f = 1; f < row; f++)
            {
                if (Math.Abs(weights[f]) < chance)
                    (variance, weights[f]) = (variance + weights[f] * weights[f], 0);
            }

            for (var f = row - 1; f >= 0; f--)
            {
                var weight = weights[f] /= factor[f * size + f];
                for (var g = 0; g < f && weight != 0; g++)
                    weights[g] -= factor[f * size + g] * weight;
            }

            (regression[i], spread[i]) = (weights, Math.Sqrt(variance));
        }
    }
}
