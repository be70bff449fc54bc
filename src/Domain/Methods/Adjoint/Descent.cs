using MathNet.Numerics.LinearAlgebra;

namespace Wallflux.Domain.Methods.Adjoint;

/// <summary>The minimum of the misfit plus weight / 2 times the squared scores.</summary>
internal sealed record RegularisedFit(double Weight, double[] Point, double Misfit)
{
    public double Norm => Math.Sqrt(Point.Sum(score => score * score));

    public double Objective => Misfit + Weight * Norm * Norm / 2;
}

/// <summary>Descent along the adjoint gradient, with BFGS directions. It returns its best point where a line search stalls, as it does in flat valleys.</summary>
internal static class Descent
{
    private const int MostIterations = 120;

    // Ha stops once no parameter changes by 0.1 %.
    private const double LeastChange = 1e-3, LongestStep = 1, SufficientFall = 1e-4;

    /// <param name="free">The coordinates that may move; null for all.</param>
    public static RegularisedFit Minimise(WallMisfit misfit, double weight, double[] start, CancellationToken cancellation, int[]? free = null)
    {
        var mask = CreateVector.Dense(start.Length, j => free is null || free.Contains(j) ? 1.0 : 0);
        RegularisedFit At(Vector<double> point) => new(weight, [.. point], misfit.Value([.. point]));
        Vector<double> Slope(Vector<double> point) => (CreateVector.Dense(misfit.Gradient()) + weight * point).PointwiseMultiply(mask);

        var here = CreateVector.DenseOfArray(start);
        var (fit, identity) = (At(here), CreateMatrix.DenseIdentity<double>(start.Length));
        var (slope, inverse) = (Slope(here), identity / Math.Max(weight, 1e-9));
        for (int iteration = 0, small = 0; iteration < MostIterations && small < 2; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var move = -(inverse * slope);
            move /= Math.Max(1, move.InfinityNorm() / LongestStep);
            var trial = At(here + move);
            while (!(trial.Objective <= fit.Objective + SufficientFall * (move * slope)))
            {
                move /= 3;
                if (!(move.InfinityNorm() > 1e-7))
                    return fit;
                trial = At(here + move);
            }

            var change = Slope(here + move) - slope;
            if (move * change is > 0 and var curvature)
            {
                var projection = identity - move.OuterProduct(change) / curvature;
                inverse = projection * inverse * projection.Transpose() + move.OuterProduct(move) / curvature;
            }

            (here, slope, fit, small) = (here + move, slope + change, trial, move.InfinityNorm() < LeastChange ? small + 1 : 0);
        }

        return fit;
    }
}
