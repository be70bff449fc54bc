namespace Wallflux.Domain.Methods.Adjoint;

/// <summary>Fits under ever weaker regularisation, and the choice among them.</summary>
/// <param name="Fits">The strongest weight first.</param>
/// <param name="MeetsThreshold">Whether the discrepancy principle made the choice, not the curve's corner.</param>
internal sealed record LCurve(IReadOnlyList<RegularisedFit> Fits, RegularisedFit Chosen, bool MeetsThreshold)
{
    private const int Weights = 12, Bisections = 5;
    private const double Ratio = 4;

    // Points closer than this in the logarithms give a curvature of rounding errors.
    private const double LeastSide = 0.02;

    /// <summary>The weight falls until the misfit would drop below the threshold. Where it never does, the corner is taken.</summary>
    public static LCurve Trace(WallMisfit misfit, double threshold, EstimationContext context)
    {
        var (fits, point) = (new List<RegularisedFit>(), new double[misfit.Wall.Priors.Length]);
        for (var weight = Math.Max(misfit.Value(point), threshold); fits.Count < Weights; weight /= Ratio)
        {
            context.Report("tracing the L-curve", (double)fits.Count / Weights);
            fits.Add(Descent.Minimise(misfit, weight, point, context.Cancellation));
            point = fits[^1].Point;
            if (fits[^1].Misfit <= threshold)
                return new(fits, fits.Count > 1 ? JustAbove(misfit, threshold, fits[^2], weight, context.Cancellation) : fits[0], MeetsThreshold: true);
        }

        return new(fits, Corner(fits), MeetsThreshold: false);
    }

    /// <summary>Where log norm against log misfit turns most sharply from falling misfit to rising norm; the last fit if it never does.</summary>
    public static RegularisedFit Corner(IReadOnlyList<RegularisedFit> fits)
    {
        (double X, double Y) Side(int from, int to) => (Math.Log(fits[to].Misfit / fits[from].Misfit), Math.Log(fits[to].Norm / fits[from].Norm));
        var (corner, sharpest) = (fits[^1], 0.0);
        for (var i = 1; i < fits.Count - 1; i++)
        {
            var (before, after, chord) = (Side(i - 1, i), Side(i, i + 1), Side(i - 1, i + 1));
            var (first, second) = (double.Hypot(before.X, before.Y), double.Hypot(after.X, after.Y));
            var curvature = 2 * (before.Y * after.X - before.X * after.Y) / (first * second * double.Hypot(chord.X, chord.Y));
            if (Math.Min(first, second) > LeastSide && curvature > sharpest)
                (corner, sharpest) = (fits[i], curvature);
        }

        return corner;
    }

    private static RegularisedFit JustAbove(WallMisfit misfit, double threshold, RegularisedFit above, double weightBelow, CancellationToken cancellation)
    {
        for (var i = 0; i < Bisections; i++)
        {
            var middle = Descent.Minimise(misfit, Math.Sqrt(above.Weight * weightBelow), above.Point, cancellation);
            (above, weightBelow) = middle.Misfit > threshold ? (middle, weightBelow) : (above, middle.Weight);
        }

        return above;
    }
}
