using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>Bayesian fits of one and two lumped thermal masses (Gori, Marincioni, Biddulph and Elwell 2017).</summary>
internal sealed class LumpedMethod : EstimationMethod<LumpedOptions>
{
    public override MethodDescription Description { get; } = new()
    {
        Name = "lumped",
        Version = 1,
        Title = "Lumped thermal masses",
        Summary = "Fits a circuit of one or two thermal masses to the measured heat flux, and weighs the two circuits by their evidence.",
        Source = "Gori, Marincioni, Biddulph and Elwell 2017, Energy and Buildings 135",
        Needs = ["Heat flux on the inner face, the outer face or both", "Inside and outside temperatures, best at the surfaces", "At least 6 h, and best three days or more"],
        Protocols = Enum.GetValues<ProtocolKind>(),
        Rank = 30,
    };

    /// <exception cref="UnusableDataException">The record cannot support a fit.</exception>
    public static LumpedSeries Prepare(WallRecord record, Boundaries boundaries, LumpedOptions options) =>
        new(record, boundaries, DataNeeds.Plates(record, boundaries, options.Fluxes, hours: 6, samples: 24), options.Noise);

    protected override void Check(Survey survey, LumpedOptions options) => Prepare(survey.Record, Boundaries.Of(survey.Record), options);

    protected override MethodOutput Run(Survey survey, LumpedOptions options, EstimationContext context)
    {
        var boundaries = Boundaries.Of(survey.Record);
        var series = Prepare(survey.Record, boundaries, options);
        context.Report("searching", 0);
        var fits = LumpedFit.SearchEach(series, options, context);
        var chosen = fits.MaxBy(fit => fit.Best.LogEvidence) ?? throw new UnusableDataException(
            "noEstimate", "No circuit fits this record. Check the channels' units and roles, and the plates' direction.");
        var estimates = options.Inference == LumpedInference.Map
            ? CircuitEstimates.AtMode(chosen)
            : CircuitEstimates.Sample(chosen, options.Draws, boundaries.FilmsMeasured, context);
        return new LumpedReport(survey, boundaries, options, fits, chosen, estimates).ToOutput();
    }
}
