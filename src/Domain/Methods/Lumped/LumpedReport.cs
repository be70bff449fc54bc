using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>Turns the fits and the chosen one's posterior into the method's output.</summary>
internal sealed record LumpedReport(
    Survey Survey, Boundaries Boundaries, LumpedOptions Options, IReadOnlyList<LumpedFit> Fits, LumpedFit Chosen, CircuitEstimates Estimates)
{
    private LumpedSeries Series => Chosen.Series;

    public MethodOutput ToOutput()
    {
        var (lanes, measured) = (Chosen.March(), Estimates.Resistance.Estimate);
        LumpedResiduals[] residuals = [.. Series.Plates.Select(plate => plate.Describe(lanes.Residuals(plate)))];
        var modelError = Options.Noise == LumpedNoise.Correlated ? ModelError.Of(Chosen, measured, Survey.Record, Boundaries) : 0;

        // Gori's table 1 takes off one plate for each flux that is fitted.
        var resistance = new ResistanceEstimate(
            measured, Widen(Estimates.Resistance, modelError), Series.MeanDifference, Boundaries, Survey, Series.Plates.Length);
        Warning[] failures =
        [
            .. LumpedChecks.OfSurvey(Survey, Series),
            .. residuals.SelectMany(plate => LumpedChecks.OfResiduals(plate, Options.Noise, Survey.Sensors)),
            .. LumpedChecks.OfPosterior(Chosen, Fits, Estimates, resistance.Statistical),
        ];
        var result = resistance.ToResult(failures.Length == 0, [.. failures, .. Notes()], Details(resistance.UValue, residuals, modelError)) with
        {
            HeatCapacity = HeatCapacity(),
            Parameters = Estimates.Parameters,
            Diagnostics = new()
            {
                RHat = Estimates.Mixing?.RHat,
                EssBulk = Estimates.Mixing?.EssBulk,
                EssTail = Estimates.Mixing?.EssTail,
                LogEvidence = Chosen.Best.LogEvidence,
                Evaluations = Fits.Sum(fit => fit.Evaluations) + Estimates.Evaluations,
            },
        };
        FittedChannel[] channels = [.. Series.Plates.Select(plate => new FittedChannel(plate.Role, plate.Flux, lanes.Flux(plate)))];
        return new(result, new(Series.Start, Series.StepSeconds, channels), Estimates.Draws);
    }

    private static Interval Widen(ParameterEstimate value, double relativeError)
    {
        double Factor(double bound) => Math.Exp(double.Hypot(Math.Log(bound / value.Estimate), ResistanceEstimate.Z95 * relativeError));
        return new(value.Estimate / Factor(value.Lower), value.Estimate * Factor(value.Upper));
    }

    private Quantity HeatCapacity()
    {
        var (capacity, full) = (Estimates.Capacity, Widen(Estimates.Capacity, Survey.Sensors.FluxGainUncertainty));
        return new(capacity.Estimate, full.Lower, full.Upper, new(capacity.Lower, capacity.Upper));
    }

    private IEnumerable<Warning> Notes()
    {
        if (Options.ChosenPrior == LumpedPrior.Uniform && Options.DescribesLogNormal)
            yield return new("priorIgnored", "The medians and spreads given have no effect on a uniform prior. Use prior: logNormal.");
        if (Boundaries.ExteriorIsAir)
            yield return new("sunNotModelled", "The outside temperature is the air's, so sun on the wall makes R read high. Log the outer surface's temperature, or shade the wall.");
    }

    private LumpedDetails Details(Quantity u, LumpedResiduals[] residuals, double modelError)
    {
        static double Error(double lower, double upper) => (upper - lower) / (2 * ResistanceEstimate.Z95);
        var (total, statistical) = (Error(u.Lower, u.Upper), Error(u.Statistical!.Lower, u.Statistical.Upper));
        return new()
        {
            Masses = Chosen.Prior.Masses,
            Prior = Options.ChosenPrior,
            LogOdds = Fits is [var one, var two] ? two.Best.LogEvidence - one.Best.LogEvidence : null,
            Models = [.. Fits.Select(fit => new LumpedModelEvidence(fit.Prior.Masses, fit.Best.LogEvidence, Math.Max(fit.Circuit.Resistance - Boundaries.FilmsMeasured, 0)))],
            Residuals = residuals,
            UValueStatisticalError = statistical,
            UValueSystematicError = Math.Sqrt(Math.Max(total * total - statistical * statistical, 0)),
            ModelError = modelError,
            StepSeconds = Series.StepSeconds,
        };
    }
}
