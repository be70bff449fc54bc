using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>The reasons not to trust a fit. Any one of them lowers the verdict.</summary>
internal static class LumpedChecks
{
    // Shares of the mean absolute flux. Two plates' gains may honestly differ, which shows as opposite mean residuals.
    private const double MostScatter = 0.25, MostBias = 0.05;
    private const double MostAutocorrelation = 0.3, MostUnusableShare = 0.3;

    // A fit within these log odds of the best, 20 to 1, remains plausible.
    private const double RivalLogOdds = 3;

    public static IEnumerable<Warning> OfSurvey(Survey survey, LumpedSeries series)
    {
        if (survey.Protocol.Kind == ProtocolKind.HeatedPatch)
        {
            yield return new(
                "lateralHeatFlow", "Heat spreads sideways from a heated patch, and this model is one-dimensional, so R reads low. Use a method made for patches.");
        }

        if (series.DurationSeconds < 86400 * (1 - 1e-3))
            yield return new("shortRecord", "The record is under a day long, too short to tell heat stored from heat passed through. Log for three days or more.");
        if (series.UnusableShare > MostUnusableShare)
        {
            yield return new(
                "longGaps",
                $"Gaps in the temperatures spoil {series.UnusableShare * 100:0} % of the record. Fit a window without long gaps, or measure again.");
        }
    }

    public static IEnumerable<Warning> OfResiduals(LumpedResiduals plate, LumpedNoise noise, Sensors sensors)
    {
        var (scatter, bias) = (plate.RootMeanSquare / plate.MeanAbsoluteFlux, plate.Mean / plate.MeanAbsoluteFlux);
        if (scatter > MostScatter)
        {
            yield return new(
                "poorFit",
                $"The model misses {plate.Role.Key()} by {scatter * 100:0} % of its mean size. Fit two masses, use surface temperatures, " +
                "and shield the sensors from sun, rain and draughts.");
        }

        if (Math.Abs(bias) > double.Hypot(MostBias, sensors.FluxGainUncertainty))
        {
            yield return new(
                "biasedResiduals",
                $"The model lies {Math.Abs(bias) * 100:0} % {(bias > 0 ? "above" : "below")} {plate.Role.Key()} on average, so it does not " +
                "explain the steady flow. Check the plate's direction and sensitivity and the thermometers' offsets, or measure for longer.");
        }

        if (noise == LumpedNoise.Published && plate.Autocorrelation > MostAutocorrelation)
        {
            yield return new(
                "correlatedResiduals",
                $"Successive residuals of {plate.Role.Key()} correlate at {plate.Autocorrelation:0.00}. The published noise model takes them " +
                "as independent, so its intervals are too narrow and its odds too strong. Use noise: correlated.");
        }
    }

    /// <param name="fits">Every model fitted, among them <paramref name="chosen"/>.</param>
    /// <param name="statistical">Of the resistance between the thermometers.</param>
    public static IEnumerable<Warning> OfPosterior(LumpedFit chosen, IReadOnlyList<LumpedFit> fits, CircuitEstimates estimates, Interval statistical)
    {
        if (estimates.Mixing is { Converged: false } mixing)
        {
            yield return new(
                "notConverged",
                $"The chains have not converged: R-hat is {mixing.RHat:0.000} (limit 1.01) and the effective sample size " +
                $"{Math.Min(mixing.EssBulk, mixing.EssTail):0} (least 400). Ask for more draws, or fit one mass.");
        }
        else if (estimates.Mixing is null && !chosen.Best.Converged)
        {
            yield return new("notConverged", "The search found no clear maximum, so the errors are only a guide. Use inference: mcmc, or fit one mass.");
        }

        if (chosen.Prior.Pressed(chosen.Best.Posterior.Mean) is [_, ..] pressed)
        {
            yield return new(
                "atPriorBound",
                $"The fit pushes {string.Join(", ", pressed)} to the edge of the prior. Check the channels' units and signs, and any medians and spreads given.");
        }

        var rivals =
            from fit in fits
            from mode in fit.Modes
            where mode.Converged && mode.LogEvidence > chosen.Best.LogEvidence - RivalLogOdds
            select fit.Prior.CircuitAt(mode.Posterior.Mean).Resistance;
        if (rivals.Any(resistance => resistance < statistical.Lower || resistance > statistical.Upper))
        {
            yield return new(
                "notIdentified", "Another circuit explains the record about as well, with an R outside this interval. Measure for longer, or add a second plate.");
        }
    }
}
