using System.Numerics.Tensors;

namespace Wallflux.Domain.Inference;

/// <summary>The Gaussian that matches a density's mode and its curvature there.</summary>
/// <param name="LogDensity">At the mode.</param>
/// <param name="Converged">False where the climb ended short of a mode, so that the Gaussian is only a rough guide.</param>
internal sealed record LaplaceApproximation(Gaussian Posterior, double LogDensity, bool Converged, long Evaluations)
{
    private const int MostIterations = 100;

    // Twice the rise in log density that a further Newton step would bring.
    private const double Tolerance = 1e-4;

    /// <summary>The log of the density's integral, by Laplace's method.</summary>
    public double LogEvidence => LogDensity + Posterior.LogVolume;

    /// <summary>Climbs to the nearest mode by damped Newton steps, for coordinates of order one. Null where the density is not finite.</summary>
    public static LaplaceApproximation? Fit(ILogDensity density, ReadOnlySpan<double> start, CancellationToken cancellation = default)
    {
        var local = new LocalQuadratic(density, start.Length);
        var (point, step) = (start.ToArray(), new double[start.Length]);
        var (damping, converged) = (0.0, false);
        for (var i = 0; i < MostIterations; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!local.TryExpandAt(point))
                return null;

            // The first expansion only tunes the difference steps.
            converged = i > 0 && local.TryNewtonStep(0, step) && TensorPrimitives.Dot(step, local.Gradient) < Tolerance;
            if (converged || (i > 0 && !TryClimb(local, point, step, ref damping)))
                break;
        }

        for (var ridge = 0.0; double.IsFinite(ridge); ridge = Math.Max(1, 4 * ridge))
        {
            if (Gaussian.FromPrecision(point, local.Precision(ridge)) is { } posterior)
                return new(posterior, local.ValueAt(point), converged, local.Evaluations);
        }

        return null;
    }

    private static bool TryClimb(LocalQuadratic local, double[] point, double[] step, ref double damping)
    {
        for (damping /= 8; damping < 1e12; damping = Math.Max(0.1, 3 * damping))
        {
            if (!local.TryNewtonStep(damping, step))
                continue;
            TensorPrimitives.Add(point, step, step);
            if (local.ValueAt(step) > local.Value)
            {
                step.CopyTo(point, 0);
                return true;
            }
        }

        return false;
    }
}
