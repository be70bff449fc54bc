using System.Numerics.Tensors;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Surrogates;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>
/// The part of Nasser's covariance W that stays fixed while sampling: the errors of the fluxes, of the temperatures and of the
/// initial profile, for the best wall so far, and the residual error (27, 28), whose sizes maximise the likelihood (29).
/// </summary>
internal sealed class ErrorModel
{
    // W/m2, and relative to the flux.
    private const double FirstAdditive = 0.5, FirstRelative = 0.03, LeastAdditive = 0.02, LeastRelative = 0.003;

    // Half of the residual variance persists over hours, as a model's error does; the paper takes all of it as independent.
    private const double PersistentShare = 0.5, PersistenceHours = 6;

    private readonly Experiment experiment;
    private readonly double[] temperatures, initial, flux, logSizes, factor;
    private readonly int size;

    /// <param name="residuals">Measured less modelled flux at <paramref name="point"/>; null to begin with generous residual errors.</param>
    public ErrorModel(WallSolver solver, ErrorSources sources, double[] point, double[]? residuals, CancellationToken cancellation)
    {
        var responses = solver.Responses(point);
        (experiment, flux, size) = (solver.Experiment, sources.FluxVariances, sources.FluxVariances.Length);
        (temperatures, initial) = (sources.OfTemperatures(responses), sources.OfInitialProfile(responses));
        logSizes = new double[2 * experiment.Plates.Length];
        if (residuals is not null)
            logSizes = CoordinateSearch.Maximise(trial => LogLikelihood(Factor(trial), residuals), logSizes, [1, 0.4], cancellation);
        factor = Factor(logSizes);
    }

    /// <summary>Half the log determinant.</summary>
    public double LogVolume => LogVolumeOf(factor);

    public (double Additive, double Relative) ResidualSizes(int plate) => Sizes(logSizes, plate);

    public (double Flux, double Temperatures, double InitialProfile, double Residual) Variances(int output) =>
        (flux[output], temperatures[output * size + output], initial[output * size + output], Residual(logSizes, output, output));

    /// <summary>In units in which the errors are independent and of size one.</summary>
    public double[] Whiten(double[] fluxes) => Whiten(factor, fluxes);

    private static double[] Whiten(double[] factor, double[] fluxes)
    {
        double[] whitened = [.. fluxes];
        Cholesky.Whiten(factor, whitened);
        return whitened;
    }

    private static (double Additive, double Relative) Sizes(double[] logs, int plate) =>
        (LeastAdditive + FirstAdditive * Math.Exp(logs[2 * plate]), LeastRelative + FirstRelative * Math.Exp(logs[2 * plate + 1]));

    private double LogVolumeOf(double[] lower) => Enumerable.Range(0, size).Sum(i => Math.Log(lower[i * size + i]));

    private double LogLikelihood(double[] lower, double[] residuals) => -0.5 * TensorPrimitives.SumOfSquares<double>(Whiten(lower, residuals)) - LogVolumeOf(lower);

    private double Residual(double[] logs, int i, int j)
    {
        var blocks = experiment.Blocks.Length;
        var (additive, relative) = Sizes(logs, i / blocks);
        var correlation = i == j ? 1 : PersistentShare * Math.Exp(-Math.Abs(experiment.HoursAt(i % blocks) - experiment.HoursAt(j % blocks)) / PersistenceHours);
        return correlation * (additive * additive + relative * relative * experiment.Measured[i] * experiment.Measured[j]);
    }

    private double[] Factor(double[] logs)
    {
        // The first plate's gain only scales the wall, and is added afterwards. The second's differs from it by two such errors.
        var (matrix, blocks, mismatch) = (new double[size * size], experiment.Blocks.Length, 2 * Math.Pow(experiment.Survey.Sensors.FluxGainUncertainty, 2));
        TensorPrimitives.Add<double>(temperatures, initial, matrix);
        for (var i = 0; i < size; i++)
        {
            matrix[i * size + i] += flux[i];
            for (var j = i / blocks * blocks; j <= i; j++)
                matrix[i * size + j] += Residual(logs, i, j) + (i < blocks ? 0 : mismatch * experiment.Measured[i] * experiment.Measured[j]);
        }

        return Cholesky.TryFactor(matrix, size) ? matrix : throw new UnusableDataException("noEstimate", "The readings are too large to fit. Check the channels' units.");
    }
}
