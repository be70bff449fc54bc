using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Quality;

/// <summary>Statistics for the checks. Missing samples are skipped, and the result is NaN where nothing is left.</summary>
internal static class Readings
{
    /// <summary>Each sample less the one <paramref name="lag"/> before it.</summary>
    public static double[] Changes(double[] values, int lag = 1) => Difference(values.AsSpan(Math.Min(lag, values.Length)), values);

    public static double[] Difference(ReadOnlySpan<double> values, ReadOnlySpan<double> less)
    {
        var difference = new double[values.Length];
        System.Numerics.Tensors.TensorPrimitives.Subtract(values, less[..values.Length], difference);
        return difference;
    }

    public static double Range(ReadOnlySpan<double> values)
    {
        var (least, most) = (double.NaN, double.NaN);
        foreach (var value in values)
            (least, most) = (double.MinNumber(least, value), double.MaxNumber(most, value));
        return most - least;
    }

    /// <summary>The least-squares line of y on x through the origin.</summary>
    public static (double Slope, double Correlation) Regress(double[] y, double[] x)
    {
        var (xx, xy, yy) = (0.0, 0.0, 0.0);
        for (var i = 0; i < x.Length; i++)
        {
            if (!double.IsNaN(x[i] + y[i]))
                (xx, xy, yy) = (xx + x[i] * x[i], xy + x[i] * y[i], yy + y[i] * y[i]);
        }

        return (xy / xx, xy / Math.Sqrt(xx * yy));
    }

    public static double[] BlockChanges(ReadOnlySpan<double> values, int block) => Changes(Series.BlockMeans(values, block));
}
