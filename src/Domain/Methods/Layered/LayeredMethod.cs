using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.Layered.Likelihood;
using Wallflux.Domain.Methods.Layered.Reporting;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Layered;

/// <summary>The full posterior of a multi-layer wall under the exact heat equation.</summary>
internal sealed class LayeredMethod : EstimationMethod<LayeredOptions>
{
    public override MethodDescription Description { get; } = new()
    {
        Name = "layered",
        Version = 1,
        Title = "Layered wall (recommended)",
        Summary = "Fits the exact heat equation of a multi-layer wall, with its unknown past, the sun and the sensors' errors inside the interval.",
        Source = "Wallflux's own method, on the thermal quadrupoles of Francois, Ibos, Feuillet and Meulemans 2020, Energy and Buildings 226",
        Needs = ["Heat flux on the inner face, the outer face or both", "A temperature on each side, surface or air", "At least 6 h, and best one to three days; with heating, at least 1 h, and best a day"],
        Protocols = Enum.GetValues<ProtocolKind>(),
        Rank = 10,
        RunsByDefault = true,
    };

    /// <exception cref="UnusableDataException">The record cannot support a fit.</exception>
    public static RecordDigest Digest(Survey survey, LayeredOptions options, double unexplainedFlux = 0)
    {
        var boundaries = Boundaries.Of(survey.Record);
        return new(survey, boundaries, Plates(survey, options), options.Shaded, unexplainedFlux);
    }

    protected override void Check(Survey survey, LayeredOptions options)
    {
        Plates(survey, options);
        if (survey.Protocol.Kind == ProtocolKind.HeatedPatch)
            DataNeeds.Channel(survey.Record, ChannelRole.InteriorSurfaceTemperature, "the surface temperature at the patch's centre");
        if (survey.Protocol.Kind != ProtocolKind.Passive)
            HeatingStart.Of(survey);
    }

    protected override MethodOutput Run(Survey survey, LayeredOptions options, EstimationContext context)
    {
        context.Report("reading the record", 0);
        var digest = Digest(survey, options);
        var posterior = LayeredPosterior.Sample(digest, options.Draws, context);
        var fit = new BestFit(digest, posterior.Fits[0]);
        var fineResiduals = fit.Residuals[0];
        if (LayeredChecks.FollowsPoorly(fineResiduals))
        {
            // A faulty plate's quick changes can favour a wrong wall strongly, while its daily means are still worth something.
            digest = Digest(survey, options, fineResiduals.RootMeanSquare);
            posterior = LayeredPosterior.Sample(digest, options.Draws, context.Stretch("fitting slow changes only", 0.95, 0.98));
            fit = new(digest, posterior.Fits[0]);
        }

        context.Report("checking the fit", 0.98);
        return new LayeredReport(digest, posterior, fit, fineResiduals, context)
            .ToOutput(options.ByDuration ? EarlierEnds.Of(digest, posterior.Fits[0].Structure, options, context) : []);
    }

    private static ChannelRole[] Plates(Survey survey, LayeredOptions options) =>
        DataNeeds.Plates(survey.Record, Boundaries.Of(survey.Record), options.Fluxes, hours: survey.Protocol.Kind == ProtocolKind.Passive ? 5.75 : 1, samples: 6);
}
