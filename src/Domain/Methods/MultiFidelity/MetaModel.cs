using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Surrogates;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>
/// Predicts the finest level's fluxes from the RC network's, through one Gaussian process for each finer level (Nasser's 21 to 26).
/// It works in the basis that makes the fixed errors white and its own covariance over time diagonal, so W(z) needs no factorising.
/// </summary>
internal sealed class MetaModel
{
    private readonly CoKriging[] steps;
    private readonly double[][] variances;
    private readonly double[] toBasis, measured;
    private readonly Matrix<double> fromBasis;

    /// <param name="inputs">For each level above the network, the scores that its process depends on.</param>
    public MetaModel(BestWall wall, double[][] design, int[][] inputs, ParallelOptions parallelism)
    {
        var size = wall.Residuals.Length;
        double[][][] solved = [.. Enumerable.Range(0, inputs.Length + 1).Select(level => wall.Solver.Solve((Fidelity)level, design))];
        double[][][] whitened = [.. solved.Select(level => level.Select(wall.Errors.Whiten).ToArray())];
        var (kernels, plain) = (new MaternKernel[inputs.Length], new CoKriging[inputs.Length]);
        Parallel.For(0, inputs.Length, parallelism, i =>
        {
            kernels[i] = CoKriging.FitKernel(design, inputs[i], whitened[i], whitened[i + 1], parallelism.CancellationToken);
            plain[i] = new(kernels[i], whitened[i], whitened[i + 1]);
        });

        var axes = Matrix<double>.Build.Dense(size, size, (i, j) => plain.Sum(step => step.Covariance(i, j))).Evd(Symmetricity.Symmetric).EigenVectors.ToColumnArrays();
        double[] Rotate(double[] values) => [.. axes.Select(axis => TensorPrimitives.Dot<double>(axis, values))];
        double[][] columns = [.. Enumerable.Range(0, size).Select(j => Rotate(wall.Errors.Whiten([.. Enumerable.Range(0, size).Select(i => i == j ? 1.0 : 0)])))];
        (toBasis, fromBasis) = (LaneProducts.Group(size, size, (i, j) => columns[j][i]), Matrix<double>.Build.DenseOfColumnArrays(columns).Inverse());
        measured = Rotate(wall.Errors.Whiten(wall.Solver.Experiment.Measured));
        steps = [.. kernels.Select((kernel, i) => new CoKriging(kernel, [.. whitened[i].Select(Rotate)], [.. whitened[i + 1].Select(Rotate)]))];

        // A level's error is scaled by the alphas of those above it.
        double Carried(int level) => steps.Skip(level + 1).Aggregate(1.0, (product, step) => product * step.Alpha * step.Alpha);
        variances = [.. steps.Select((step, level) => Enumerable.Range(0, size).Select(j => Carried(level) * step.Covariance(j, j)).ToArray())];
    }

    public IEnumerable<double> Alphas => steps.Select(step => step.Alpha);

    /// <summary>Nasser's (13), but for a constant, times the likelihood of the wall's given thickness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public Lanes LogLikelihood(WallSolver solver, ReadOnlySpan<Lanes> scores)
    {
        Span<Lanes> predicted = stackalloc Lanes[LaneProducts.Padded(measured.Length, Width)], doubts = stackalloc Lanes[steps.Length];
        var (total, volume) = (solver.Load(scores), Lanes.One);
        Predict(solver, scores, predicted, doubts);
        for (var j = 0; j < measured.Length; j++)
        {
            var (miss, variance) = (predicted[j] - All(measured[j]), Lanes.One);
            for (var level = 0; level < steps.Length; level++)
                variance = MulAdd(variances[level][j], doubts[level], variance);
            (total, volume) = (total - 0.5 * miss * miss / variance, volume * variance);
            if (j % Width == 0)
                (total, volume) = (total - 0.5 * Log(volume), Lanes.One);
        }

        return total - 0.5 * Log(volume);
    }

    /// <summary>W/m2.</summary>
    public double[][] Predict(WallSolver solver, double[][] points)
    {
        var predictions = LaneBatches.Map(points, measured.Length, (scores, predicted) =>
        {
            solver.Load(scores);
            Predict(solver, scores, predicted, new Lanes[steps.Length]);
        });
        return [.. predictions.Select(values => (fromBasis * Vector<double>.Build.Dense(values)).ToArray())];
    }

    [SkipLocalsInit]
    private void Predict(WallSolver solver, ReadOnlySpan<Lanes> scores, Span<Lanes> predicted, Span<Lanes> doubts)
    {
        Span<Lanes> network = stackalloc Lanes[measured.Length];
        solver.Solve(Fidelity.Network, network);
        LaneProducts.Multiply(toBasis, network, predicted);
        for (var level = 0; level < steps.Length; level++)
            doubts[level] = steps[level].Refine(scores, predicted);
    }
}
