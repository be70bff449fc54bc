using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.GreyBox;

/// <summary>The selected network as a result, with an interval that allows for what so coarse a model leaves out.</summary>
internal sealed class GreyBoxReport(Survey survey, HeatedDrive drive, GreyBoxSeries series, IReadOnlyList<RcFit> fits)
{
    private const double Z95 = ResistanceEstimate.Z95;

    // Relative standard errors that the Hessian cannot see: of lumping a wall into a few masses, and of a patch's heat spreading in masonry.
    private const double LumpingError = 0.05, MasonryLateralError = 0.5;
    private const double MostAutocorrelation = 0.3;

    private readonly RcFit best = RcFit.Select(fits);

    private bool IsPatch => survey.Protocol.Kind == ProtocolKind.HeatedPatch;

    public MethodOutput Output()
    {
        var likelihood = new RcLikelihood(best.Structure, series);
        var (noise, autocorrelation) = likelihood.InnovationsAt(best.Scores);
        var (resistance, deviation) = (best.Resistance, best.Resistance * best.RelativeError);
        var details = new GreyBoxDetails(
            best.Structure.Number,
            [.. fits.Select(Candidate)],
            new(Math.Max(resistance - Z95 * deviation, 0), resistance + Z95 * deviation),
            Correlations(),
            noise,
            autocorrelation,
            series.Step);

        // The network holds the outer film apart, while the estimate counts from thermometer to thermometer.
        var (interval, film) = (HonestInterval(likelihood.SlowestTimeConstant(best.Scores)), series.ExteriorFilm);
        var estimate = new ResistanceEstimate(
            resistance + film, new(interval.Lower + film, interval.Upper + film), series.DrivingDifference, drive.Boundaries, survey, drive.IsApplied ? 0 : 1);
        Warning[] doubts = [.. Doubts(autocorrelation)];
        var result = estimate.ToResult(doubts.Length == 0, [.. drive.Warnings, .. doubts], details) with
        {
            Parameters = [.. best.Structure.Parameters.Select(Parameter)],
            Diagnostics = new() { Evaluations = fits.Sum(fit => fit.Evaluations) },
        };
        return new(result, new(series.Start, series.Step, [new(HeatedDrive.Response, series.Measured, likelihood.Simulate(best.Scores))]));
    }

    private Interval HonestInterval(double slowestTimeConstant)
    {
        // Where swings outweigh the mean difference, or the record is shorter than the wall's slowest response, the network
        // only extrapolates to the steady state, and its error grows with the reach.
        var lumping = LumpingError * series.Unsteadiness * Math.Max(1, slowestTimeConstant / series.Duration);
        var error = double.Hypot(best.RelativeError, Math.Min(lumping, 1));
        if (!IsPatch)
            return ResistanceEstimate.Around(best.Resistance, error);

        var insulatedInside = survey.Wall.Type is WallType.InternallyInsulated or WallType.Lightweight;
        var below = ResistanceEstimate.Around(best.Resistance, double.Hypot(error, RcFit.LateralError));
        return insulatedInside ? below : below with { Upper = ResistanceEstimate.Around(best.Resistance, double.Hypot(error, MasonryLateralError)).Upper };
    }

    private IEnumerable<Warning> Doubts(double autocorrelation)
    {
        if (IsPatch)
            yield return new("lateralFlow", "Under a patch heat also flows sideways, which these networks only sketch: R tends to be too low, most of all without insulation. Prefer the layered method.");
        if (!best.Mode.Converged)
            yield return new("notConverged", "The fit stopped short of the likelihood's maximum. Measure for longer, or choose a simpler structure.");
        if (Math.Abs(autocorrelation) > Math.Max(MostAutocorrelation, 3 / Math.Sqrt(series.Readings)))
            yield return new("poorFit", $"Successive prediction errors are correlated ({autocorrelation:0.00}), so the network misses part of the wall's response. Prefer the layered method.");
    }

    private GreyBoxCandidate Candidate(RcFit fit) =>
        new(fit.Structure.Number, fit.Structure.Parameters.Length + 1, fit.LogLikelihood, fit.PValueAmong(fits), fit.IsEligible, fit.Resistance, fit.Resistance * fit.RelativeError);

    private ParameterEstimate Parameter(RcParameter parameter, int index)
    {
        var (score, spread) = (best.Mode.Posterior.Mean[index], Spread(index));
        return new(
            parameter.Name,
            parameter.Unit,
            parameter.ValueAt(score),
            parameter.ValueAt(score - Z95 * Math.Min(spread, 3)),
            parameter.ValueAt(score + Z95 * Math.Min(spread, 3)),
            best.Mode.Posterior.Propagate(scores => parameter.ValueAt(scores[index])));
    }

    private double[][] Correlations()
    {
        int[] indices = [.. Enumerable.Range(0, best.Structure.Parameters.Length)];
        return [.. indices.Select(i => indices.Select(j => best.Mode.Posterior.Covariance(i, j) / (Spread(i) * Spread(j))).ToArray())];
    }

    private double Spread(int index) => Math.Sqrt(best.Mode.Posterior.Covariance(index, index));
}
