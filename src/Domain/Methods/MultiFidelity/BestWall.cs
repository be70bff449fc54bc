using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Surrogates;
using Wallflux.Domain.Methods.Priors;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>One build-up's most probable wall and error sizes, found in turn. It says where the meta-model's first design should lie.</summary>
/// <param name="Guide">The Laplace approximation, over the prior's scores.</param>
/// <param name="Residuals">Measured less modelled flux.</param>
internal sealed record BestWall(WallSolver Solver, ErrorModel Errors, Gaussian Guide, double[] Residuals, double LogEvidence, long Solves)
{
    private const int Starts = 4, Iterations = 25, Rounds = 3;

    // Only roughly, as the sampler applies the thickness's own tolerance. Without sideways flow, thicknesses merely follow from R and C.
    private const double SampledThicknessSpread = 0.035, ImpliedThicknessSpread = 0.25;

    /// <summary>Null where no wall of this build-up gives finite fluxes.</summary>
    public static BestWall? Find(Experiment experiment, Structure structure, ErrorSources sources, RandomStream random, ParallelOptions parallelism)
    {
        var (solver, solves, best) = (new WallSolver(experiment, structure), 0L, default(BestWall));
        double[][] starts = [new double[solver.Dimension], .. LatinHypercube.Scores(Starts - 1, solver.Dimension, random)];
        var errors = new ErrorModel(solver, sources, starts[0], null, parallelism.CancellationToken);
        for (var round = 0; round < Rounds; round++)
        {
            var fits = LevenbergMarquardt.MultiStart(() => Misfit(new(experiment, structure), errors), experiment.Measured.Length + solver.Dimension + 1, starts, parallelism, Iterations);
            if (fits[0] is not { Uncertainty: { } guide, Point: var point })
                return null;
            solves += fits.Sum(fit => fit.Evaluations);
            var residuals = ResidualsAt(solver, point);
            best = new(solver, errors, guide, residuals, guide.LogVolume - solver.Dimension * Math.Log(Math.Tau) / 2 - fits[0].SumOfSquares / 2 - errors.LogVolume, solves);
            if (round + 1 < Rounds)
                (errors, starts) = (new(solver, sources, point, residuals, parallelism.CancellationToken), [.. fits.Take(2).Select(fit => fit.Point)]);
        }

        return best;
    }

    public double ResistanceAt(double[] point) => Solver.LayersAt(point).Sum(layer => layer.Resistance);

    public Results.Interval LaplaceInterval() => ResistanceEstimate.Around(ResistanceAt(Guide.Mean.ToArray()), Guide.Propagate(point => Math.Log(ResistanceAt(point))));

    private static double[] ResidualsAt(WallSolver solver, double[] point) =>
        [.. solver.Experiment.Measured.Zip(solver.Solve(solver.Experiment.Finest, [point])[0], (measured, modelled) => measured - modelled)];

    private static ResidualFunction Misfit(WallSolver solver, ErrorModel errors) => (point, residuals) =>
    {
        var spread = solver.Experiment.Finest == Fidelity.ThreeDimensional ? SampledThicknessSpread : ImpliedThicknessSpread;
        point.CopyTo(residuals);
        errors.Whiten(ResidualsAt(solver, point.ToArray())).CopyTo(residuals[point.Length..]);
        residuals[^1] = solver.Experiment.Survey.Wall.Thickness is { } given ? Math.Log(solver.LayersAt(point.ToArray()).Sum(layer => layer.Thickness) / given) / spread : 0;
    };
}
