using System.Numerics.Tensors;

namespace Wallflux.Domain.Inference;

/// <summary>Writes the residuals at a point, each divided by its standard deviation. NaN marks an impossible point.</summary>
internal delegate void ResidualFunction(ReadOnlySpan<double> point, Span<double> residuals);

/// <param name="Uncertainty">The point with covariance inverse(J'J); null where the residuals do not determine every coordinate.</param>
internal sealed record LeastSquaresFit(double[] Point, double SumOfSquares, Gaussian? Uncertainty, bool Converged, long Evaluations);

/// <summary>Nonlinear least squares with forward differences, for coordinates of order one. Damping follows Nielsen's gain-ratio rule.</summary>
internal sealed class LevenbergMarquardt
{
    private const double DifferenceStep = 1e-7, Tolerance = 1e-9, MostDamping = 1e12;
    private readonly ResidualFunction function;
    private readonly int size;
    private readonly double[][] jacobian;
    private readonly double[] normal, factor, gradient, step;
    private double[] point, trial, residuals, trialResiduals;
    private double squares, damping = 1e-2;
    private long evaluations;

    private LevenbergMarquardt(ResidualFunction function, int residualCount, ReadOnlySpan<double> start)
    {
        (this.function, size, point) = (function, start.Length, start.ToArray());
        jacobian = [.. point.Select(_ => new double[residualCount])];
        (normal, factor) = (new double[size * size], new double[size * size]);
        (gradient, step, trial) = (new double[size], new double[size], new double[size]);
        (residuals, trialResiduals) = (new double[residualCount], new double[residualCount]);
    }

    /// <summary>The local minimum downhill of <paramref name="start"/>. Its sum of squares is infinite if the start is impossible.</summary>
    public static LeastSquaresFit Minimise(
        ResidualFunction function, int residualCount, ReadOnlySpan<double> start, int iterations = 100, CancellationToken cancellation = default) =>
        new LevenbergMarquardt(function, residualCount, start).Run(iterations, cancellation);

    /// <summary>One fit from each start, the best first, in the same order whatever the thread count.</summary>
    /// <param name="createFunction">Called once for each start, so that a function may keep scratch buffers.</param>
    public static LeastSquaresFit[] MultiStart(
        Func<ResidualFunction> createFunction, int residualCount, IReadOnlyList<double[]> starts, ParallelOptions parallelism, int iterations = 100)
    {
        var fits = new LeastSquaresFit[starts.Count];
        Parallel.For(0, fits.Length, parallelism, i => fits[i] = Minimise(createFunction(), residualCount, starts[i], iterations, parallelism.CancellationToken));
        return [.. fits.OrderBy(fit => fit.SumOfSquares)];
    }

    private LeastSquaresFit Run(int iterations, CancellationToken cancellation)
    {
        squares = Evaluate(point, residuals);
        if (!double.IsFinite(squares))
            return new(point, squares, null, false, evaluations);
        var converged = false;
        Linearise();
        for (var i = 0; i < iterations && !converged; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var before = squares;
            Descend();
            Linearise();
            converged = before - squares <= Tolerance * before;
        }

        return new(point, squares, Gaussian.FromPrecision(point, normal), converged, evaluations);
    }

    private void Linearise()
    {
        for (var i = 0; i < size; i++)
        {
            var h = DifferenceStep * Math.Max(1, Math.Abs(point[i]));
            point.CopyTo(trial, 0);
            trial[i] += h;
            if (!double.IsFinite(Evaluate(trial, jacobian[i])))
            {
                (trial[i], h) = (point[i] - h, -h);
                Evaluate(trial, jacobian[i]);
            }

            TensorPrimitives.Subtract(jacobian[i], residuals, jacobian[i]);
            TensorPrimitives.Multiply(jacobian[i], 1 / h, jacobian[i]);
            gradient[i] = TensorPrimitives.Dot(jacobian[i], residuals);
            for (var j = 0; j <= i; j++)
                normal[i * size + j] = TensorPrimitives.Dot(jacobian[i], jacobian[j]);
        }
    }

    private void Descend()
    {
        for (var growth = 2.0; damping < MostDamping; damping *= growth, growth *= 2)
        {
            if (!TrySolveStep(out var predictedFall))
                continue;
            TensorPrimitives.Subtract(point, step, trial);
            var trialSquares = Evaluate(trial, trialResiduals);
            if (trialSquares < squares)
            {
                damping *= Math.Max(1.0 / 3, 1 - Math.Pow(2 * (squares - trialSquares) / predictedFall - 1, 3));
                (point, trial, residuals, trialResiduals, squares) = (trial, point, trialResiduals, residuals, trialSquares);
                return;
            }
        }
    }

    private bool TrySolveStep(out double predictedFall)
    {
        // Damping is the same along every coordinate: scaled by its own curvature, one that barely matters would run away.
        var added = 0.0;
        for (var i = 0; i < size; i++)
            added = Math.Max(added, damping * normal[i * size + i]);
        normal.CopyTo(factor, 0);
        for (var i = 0; i < size; i++)
            factor[i * size + i] += added;
        predictedFall = 0;
        if (!Cholesky.TryFactor(factor, size))
            return false;
        gradient.CopyTo(step, 0);
        Cholesky.Solve(factor, step);
        predictedFall = TensorPrimitives.Dot(step, gradient) + added * TensorPrimitives.SumOfSquares(step);
        return true;
    }

    private double Evaluate(double[] at, double[] into)
    {
        evaluations++;
        function(at, into);
        var sum = TensorPrimitives.SumOfSquares(into);
        return double.IsNaN(sum) ? double.PositiveInfinity : sum;
    }
}
