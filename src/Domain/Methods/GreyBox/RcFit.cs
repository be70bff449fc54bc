using MathNet.Numerics.Distributions;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.GreyBox;

/// <summary>A structure at its best parameters, with the covariance that the Hessian gives (Ha 2020, equations 10 and 11).</summary>
internal sealed record RcFit(RcStructure Structure, LaplaceApproximation Mode, double LogLikelihood, long Evaluations)
{
    /// <summary>The relative standard error of R that ignoring sideways flow under a patch is taken to cause.</summary>
    public const double LateralError = 0.15;

    private const int Starts = 8, Iterations = 40;
    private const double Significance = 0.05;

    public double[] Scores => Mode.Posterior.Mean.ToArray();

    public double Resistance => Structure.ResistanceAt(Scores);

    public double RelativeError => Mode.Posterior.Propagate(Structure.ResistanceAt) / Resistance;

    /// <summary>A lateral path can stand in for the wall itself and leave R free, which is worse than having none.</summary>
    public bool IsEligible => !RcStructure.IsLateral(Structure.Number) || RelativeError <= LateralError;

    /// <summary>Null where no start leads to a finite likelihood.</summary>
    public static RcFit? Of(RcStructure structure, GreyBoxSeries series, EstimationContext context)
    {
        var random = new RandomStream(context.Seed).Fork(structure.Number);
        double[][] starts = [.. Enumerable.Range(0, Starts).Select(i => structure.Parameters.Select(_ => i == 0 ? 0 : 0.6 * random.Normal()).ToArray())];
        var likelihood = new RcLikelihood(structure, series);
        var basins = LevenbergMarquardt.MultiStart(() => new RcLikelihood(structure, series).Residuals, likelihood.ResidualCount, starts, context.Parallelism, Iterations);
        return LaplaceApproximation.Fit(likelihood, basins[0].Point, context.Cancellation) is { } mode
            ? new(structure, mode, likelihood.LogLikelihood(mode.Posterior.Mean), mode.Evaluations + basins.Sum(basin => basin.Evaluations))
            : null;
    }

    /// <summary>Of the eligible structures that no extension rejects, which are not nested in each other, the one with the best Akaike criterion.</summary>
    public static RcFit Select(IReadOnlyList<RcFit> fits) =>
        fits.Where(fit => fit.IsEligible && !(fit.PValueAmong(fits) < Significance)).MaxBy(fit => fit.LogLikelihood - fit.Structure.Parameters.Length) ?? fits[0];

    /// <summary>The least p-value of the likelihood-ratio tests against this structure's eligible extensions; null where there are none.</summary>
    public double? PValueAmong(IEnumerable<RcFit> fits) => fits.Where(fit => fit.IsEligible && fit.Structure.Extends(Structure)).Min(larger =>
        (double?)(1 - ChiSquared.CDF(larger.Structure.Parameters.Length - Structure.Parameters.Length, Math.Max(0, 2 * (larger.LogLikelihood - LogLikelihood)))));
}
