using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.HeatedSurface;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Adjoint;

/// <summary>Regularised least squares on a finite-element wall, with the gradient from the adjoint state.</summary>
internal sealed class AdjointMethod : EstimationMethod<AdjointOptions>
{
    // Build-ups are compared as if the surface were known to this share of its swing.
    private const double ComparisonError = 0.005;

    public override MethodDescription Description { get; } = new()
    {
        Name = "adjoint",
        Version = 1,
        Title = "Finite elements with an adjoint gradient",
        Summary = "Fits a one-dimensional wall to the heated surface's temperature, regularised so that it fits no closer than the model deserves.",
        Source = "Ha, Feuillet, Waeytens, Zibouche, Thebault, Bouchie, Le Sant and Ibos 2020, Energy and Buildings 224, section 3.3 and appendix B",
        Needs = HeatedSeries.Needs,
        Protocols = [ProtocolKind.HeatedPatch, ProtocolKind.HeatedRoom],
        Rank = 65,
    };

    protected override void Check(Survey survey, AdjointOptions options) => _ = new HeatedSeries(survey);

    protected override MethodOutput Run(Survey survey, AdjointOptions options, EstimationContext context)
    {
        context.Report("choosing the build-up", 0);
        var test = new HeatedSeries(survey);
        var misfit = BestStructure(test, context.Cancellation);

        // Equations 12 and B.2.
        var threshold = misfit.NoiseMisfit + (options.ModellingError is { } error ? error * error * test.HeatedHours * 3600 : ModellingError.Of(test, misfit.Wall));
        var curve = LCurve.Trace(misfit, threshold, context.Stretch("tracing the L-curve", 0.2, 0.8));
        context.Report("following the contour", 0.8);
        return Report(misfit, curve, threshold, context.Cancellation);
    }

    private static WallMisfit BestStructure(HeatedSeries test, CancellationToken cancellation)
    {
        var weight = Math.Pow(ComparisonError * test.Range, 2) * test.Record.DurationSeconds;
        return FixedLayers.For(test.Survey).Select(wall => new WallMisfit(test, wall)).MinBy(misfit =>
            Descent.Minimise(misfit, weight, new double[misfit.Wall.Priors.Length], cancellation).Objective / weight - Math.Log(misfit.Wall.Structure.Weight))!;
    }

    private static MethodOutput Report(WallMisfit misfit, LCurve curve, double threshold, CancellationToken cancellation)
    {
        var (wall, chosen) = (misfit.Wall, curve.Chosen);
        var (fit, contour) = (new HeatedFit(misfit.Test, wall, chosen.Point, misfit.Predict(chosen.Point)), new MisfitContour(misfit, chosen, threshold));
        Quantity Spread(Func<double[], double> function)
        {
            var interval = ResistanceEstimate.Around(function(chosen.Point), contour.AllFree.Propagate(point => Math.Log(function(point))));
            return new(function(chosen.Point), interval.Lower, interval.Upper);
        }

        var details = new AdjointDetails
        {
            Structure = wall.Structure.Name,
            Layers = wall.Describe(chosen.Point),
            Misfit = chosen.Misfit,
            Threshold = threshold,
            RegularisationWeight = chosen.Weight,
            ChosenBy = curve.MeetsThreshold ? "discrepancy" : "corner",
            LCurve = [.. curve.Fits.Select(step => new LCurvePoint(step.Weight, step.Misfit, step.Norm, wall.Resistance(step.Point)))],
            ContourInterval = contour.InPlane(cancellation),
            ContourParameters = [.. contour.Plane.Select(j => FixedLayers.Label(j).Name)],
            LateralError = fit.LateralError(),
            RootMeanSquare = fit.RootMeanSquare,
        };
        var parameters = wall.Priors.Select((_, j) => (Label: FixedLayers.Label(j), Value: Spread(point => wall.Value(j, point[j]))));
        var result = fit.ToResult(Spread(wall.Resistance), Spread(wall.Capacity), [], details) with
        {
            Parameters = [.. parameters.Select(p => new ParameterEstimate(p.Label.Name, p.Label.Unit, p.Value.Estimate, p.Value.Lower, p.Value.Upper))],
            Diagnostics = new() { Evaluations = misfit.Evaluations },
        };
        return new(result, fit.Fitted);
    }
}
