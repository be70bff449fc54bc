using System.Numerics.Tensors;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Adjoint;

/// <summary>The walls that fit as well as the chosen one.</summary>
internal sealed class MisfitContour
{
    private const int Rays = 32, Bisections = 14;

    // In scores. A contour that is still open this far out is closed there.
    private const double Reach = 4, Nudge = 1e-4;

    private readonly WallMisfit misfit;
    private readonly RegularisedFit fit;

    /// <param name="threshold">The misfit that noise and modelling error explain.</param>
    public MisfitContour(WallMisfit misfit, RegularisedFit fit, double threshold)
    {
        (this.misfit, this.fit) = (misfit, fit);
        var (test, size, centre) = (misfit.Test, fit.Point.Length, misfit.Predict(fit.Point));
        var slopes = Enumerable.Range(0, size)
            .Select(j => misfit.Predict(Moved(fit.Point, j, Nudge)).Select((value, i) => double.IsNaN(test.Surface[i]) ? 0 : (value - centre[i]) / Nudge).ToArray())
            .ToArray();
        Plane = [.. Enumerable.Range(0, size).OrderByDescending(j => TensorPrimitives.Norm(slopes[j]) / misfit.Wall.Priors[j].Spread).Take(2)];

        // Modelling error does not average out over samples: a change of the fit as large as all of it counts as one standard deviation.
        var scale = test.Record.StepSeconds / (2 * Math.Max(fit.Misfit, threshold));
        double[] precision = [.. from j in Enumerable.Range(0, size) from k in Enumerable.Range(0, size) select scale * TensorPrimitives.Dot(slopes[j], slopes[k]) + (j == k ? 1 : 0)];
        AllFree = Gaussian.FromPrecision(fit.Point, precision)
            ?? throw new UnusableDataException("noEstimate", "No wall fits this record. Check the channels' roles and units, and the plate's direction.");
    }

    /// <summary>The two parameters to which the surface is most sensitive.</summary>
    public int[] Plane { get; }

    /// <summary>The contour's quadratic form with every parameter free within its prior.</summary>
    public Gaussian AllFree { get; }

    /// <summary>Ha's figure 9: the range of R along the chosen misfit's contour in <see cref="Plane"/>, the other parameters held.</summary>
    public Interval InPlane(CancellationToken cancellation)
    {
        var lowest = Descent.Minimise(misfit, fit.Weight * 1e-3, fit.Point, cancellation, Plane).Point;
        double[] resistances = [.. Enumerable.Range(0, Rays).Select(ray => Crossing(lowest, Math.Tau * ray / Rays, cancellation)).Append(fit.Point).Select(misfit.Wall.Resistance)];
        return new(resistances.Min(), resistances.Max());
    }

    private static double[] Moved(double[] point, int coordinate, double by) => [.. point.Select((score, j) => j == coordinate ? score + by : score)];

    private double[] Crossing(double[] centre, double angle, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        double[] At(double distance) => Moved(Moved(centre, Plane[0], distance * Math.Cos(angle)), Plane[1], distance * Math.Sin(angle));
        var (inside, outside) = (0.0, Reach);
        for (var i = 0; i < Bisections; i++)
        {
            var middle = (inside + outside) / 2;
            (inside, outside) = misfit.Value(At(middle)) <= fit.Misfit ? (middle, outside) : (inside, middle);
        }

        return At(inside);
    }
}
