using System.Numerics.Tensors;

namespace Wallflux.Domain.Inference;

/// <summary>Ordinary least squares by QR, with the covariance that independent residuals would give.</summary>
internal sealed class LinearFit
{
    // Relative to a column's length. It keeps the triangle invertible where columns vanish or repeat, as a constant temperature's do.
    private const double Ridge = 1e-9;

    private readonly double[][] triangle;

    /// <param name="rows">The samples to fit; more of them than columns.</param>
    public LinearFit(IReadOnlyList<double[]> columns, double[] target, int[] rows)
    {
        var size = columns.Count;
        triangle = Factor([.. columns, target], rows);
        Coefficients = new double[size];
        for (var j = size - 1; j >= 0; j--)
            Coefficients[j] = (triangle[j][size] - Enumerable.Range(j + 1, size - j - 1).Sum(k => triangle[j][k] * Coefficients[k])) / triangle[j][j];

        Modelled = new double[target.Length];
        Array.Fill(Modelled, double.NaN);
        foreach (var row in rows)
        {
            Modelled[row] = 0;
            for (var j = 0; j < size; j++)
                Modelled[row] += Coefficients[j] * columns[j][row];
        }

        double[] residuals = [.. rows.Select(row => target[row] - Modelled[row])];
        SquaredResidual = TensorPrimitives.SumOfSquares<double>(residuals);
        Variance = SquaredResidual / (rows.Length - size);
        Autocorrelation = TensorPrimitives.Dot<double>(residuals.AsSpan(1), residuals.AsSpan(..^1)) / Math.Max(SquaredResidual, double.Epsilon);
    }

    public double[] Coefficients { get; }

    /// <summary>NaN outside the rows fitted.</summary>
    public double[] Modelled { get; }

    public double SquaredResidual { get; }

    /// <summary>Of one residual.</summary>
    public double Variance { get; }

    /// <summary>Between neighbouring residuals.</summary>
    public double Autocorrelation { get; }

    /// <summary>The covariance of two functions of the coefficients, given their gradients.</summary>
    public double Covariance(double[] first, double[] second) => Variance * TensorPrimitives.Dot<double>(Whitened(first), Whitened(second));

    // Modified Gram-Schmidt is stable for least squares when the target is carried as the last column (Bjorck 1967).
    private static double[][] Factor(double[][] columns, int[] rows)
    {
        var size = columns.Length - 1;
        var work = Array.ConvertAll(columns, column => (double[])[.. rows.Select(row => column[row]), .. new double[size]]);
        for (var j = 0; j < size; j++)
            work[j][rows.Length + j] = Ridge * Math.Max(TensorPrimitives.Norm<double>(work[j]), 1);

        var triangle = Array.ConvertAll(work[..size], _ => new double[size + 1]);
        for (var j = 0; j < size; j++)
        {
            triangle[j][j] = TensorPrimitives.Norm<double>(work[j]);
            TensorPrimitives.Divide<double>(work[j], triangle[j][j], work[j]);
            for (var k = j + 1; k <= size; k++)
            {
                triangle[j][k] = TensorPrimitives.Dot<double>(work[j], work[k]);
                TensorPrimitives.MultiplyAdd<double>(work[j], -triangle[j][k], work[k], work[k]);
            }
        }

        return triangle;
    }

    private double[] Whitened(double[] gradient)
    {
        var solved = new double[Coefficients.Length];
        for (var j = 0; j < solved.Length; j++)
            solved[j] = (gradient[j] - Enumerable.Range(0, j).Sum(k => triangle[k][j] * solved[k])) / triangle[j][j];
        return solved;
    }
}
