namespace Wallflux.Domain.Inference;

/// <summary>A multivariate normal distribution. Immutable; matrices are row-major.</summary>
internal sealed class Gaussian
{
    private readonly double[] mean, factor;

    private Gaussian(double[] mean, double[] factor) => (this.mean, this.factor) = (mean, factor);

    public int Dimension => mean.Length;

    public ReadOnlySpan<double> Mean => mean;

    /// <summary>The covariance's lower Cholesky factor.</summary>
    public ReadOnlySpan<double> Factor => factor;

    /// <summary>Half the log determinant of 2 pi times the covariance.</summary>
    public double LogVolume => Enumerable.Range(0, Dimension).Sum(i => Math.Log(factor[i * Dimension + i] * Math.Sqrt(Math.Tau)));

    /// <summary>Null unless the covariance is positive definite.</summary>
    public static Gaussian? FromCovariance(ReadOnlySpan<double> mean, ReadOnlySpan<double> covariance)
    {
        var factor = covariance.ToArray();
        return Cholesky.TryFactor(factor, mean.Length) ? new(mean.ToArray(), factor) : null;
    }

    /// <summary>Null unless the precision, the covariance's inverse, is positive definite.</summary>
    public static Gaussian? FromPrecision(ReadOnlySpan<double> mean, ReadOnlySpan<double> precision)
    {
        var (size, factor) = (mean.Length, precision.ToArray());
        if (!Cholesky.TryFactor(factor, size))
            return null;
        var covariance = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            covariance[i * size + i] = 1;
            Cholesky.Solve(factor, covariance.AsSpan(i * size, size));
        }

        return FromCovariance(mean, covariance);
    }

    /// <summary>The mean and covariance of points laid one after another; null where they do not span the space.</summary>
    public static Gaussian? FromSample(ReadOnlySpan<double> points, int dimension)
    {
        var count = points.Length / dimension;
        var (mean, covariance) = (new double[dimension], new double[dimension * dimension]);
        for (var i = 0; i < points.Length; i++)
            mean[i % dimension] += points[i] / count;
        for (var n = 0; n < count; n++)
        {
            var point = points.Slice(n * dimension, dimension);
            for (var i = 0; i < dimension; i++)
            {
                var deviation = (point[i] - mean[i]) / (count - 1);
                for (var j = 0; j <= i; j++)
                    covariance[i * dimension + j] += deviation * (point[j] - mean[j]);
            }
        }

        return FromCovariance(mean, covariance);
    }

    public double Covariance(int i, int j) =>
        Enumerable.Range(0, Dimension).Sum(k => factor[i * Dimension + k] * factor[j * Dimension + k]);

    /// <summary>Draws a point with every standard deviation multiplied by <paramref name="widening"/>.</summary>
    /// <returns>The point's <see cref="SquaredDistance"/>.</returns>
    public double Draw(RandomStream random, Span<double> point, double widening = 1)
    {
        var squares = 0.0;
        for (var i = 0; i < point.Length; i++)
        {
            point[i] = widening * random.Normal();
            squares += point[i] * point[i];
        }

        Cholesky.Multiply(factor, point);
        for (var i = 0; i < point.Length; i++)
            point[i] += mean[i];
        return squares;
    }

    /// <summary>The squared Mahalanobis distance from the mean.</summary>
    public double SquaredDistance(ReadOnlySpan<double> point)
    {
        Span<double> deviation = stackalloc double[Dimension];
        for (var i = 0; i < deviation.Length; i++)
            deviation[i] = point[i] - mean[i];
        Cholesky.Whiten(factor, deviation);
        var squares = 0.0;
        foreach (var value in deviation)
            squares += value * value;
        return squares;
    }

    /// <summary>The standard deviation of a function of the point, to first order about the mean.</summary>
    public double Propagate(Func<double[], double> function)
    {
        const double step = 1e-3;
        double Along(int axis, double distance) => function([.. mean.Select((centre, i) => centre + distance * factor[i * Dimension + axis])]);
        return Math.Sqrt(Enumerable.Range(0, Dimension).Sum(axis => Math.Pow((Along(axis, step) - Along(axis, -step)) / (2 * step), 2)));
    }
}
