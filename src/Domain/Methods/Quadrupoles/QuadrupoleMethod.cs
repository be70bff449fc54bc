using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>Fits one-dimensional layers to the flux into the wall of a heated room.</summary>
internal sealed class QuadrupoleMethod : EstimationMethod<QuadrupoleOptions>
{
    // A real lining and its insulation are not two uniform layers: the paper's repeated tests scatter by 1 to 5 %.
    private const double TwoLayerError = 0.02;

    public override MethodDescription Description { get; } = new()
    {
        Name = "quadrupole",
        Version = 1,
        Title = "Thermal quadrupoles",
        Summary = "The resistance of internal insulation from about eight hours of heating the room, by least squares on a model of two or three layers.",
        Source = "Francois, Ibos, Feuillet and Meulemans 2020, Energy and Buildings 226, and NSB 2020",
        Needs = ["Heat flux and temperature on the inner face, from before the heating until at least 2 h into it", "In changing weather, the temperature behind the insulation, or the outer face's temperature and flux"],
        Protocols = [ProtocolKind.HeatedRoom],
        Rank = 40,
    };

    protected override void Check(Survey survey, QuadrupoleOptions options) => HeatedTest.Of(survey, options.Model);

    protected override MethodOutput Run(Survey survey, QuadrupoleOptions options, EstimationContext context)
    {
        var test = HeatedTest.Of(survey, options.Model);
        var choice = options.Model is null ? WhyChosen(test.Model) : "As requested.";
        context.Report("fitting", 0);
        if (test is { Model: QuadrupoleModel.D, Back: { } outside })
        {
            return new QuadrupoleReport(test, FluxFit.Of(FluxModel.Outer(test, outside), context), choice).ToOutput(
                ThirdLayer.AssumedError, [new("outerLayerOnly", "Model D sees only the layer outside the insulation, so the wall's R is higher. Use model C for the rest.")]);
        }

        var third = test is { Model: QuadrupoleModel.C, Back: { } back } ? ThirdLayer.Of(test, back, context) : null;
        var backedBy = FluxModel.Inner(test, options);
        var fit = FluxFit.Of(backedBy(third?.Layers ?? []), context);
        context.Report("checking", 0.4);
        var backingError = test.Model == QuadrupoleModel.A
            ? Math.Log(FluxFit.Of(FluxModel.Inner(test with { Model = QuadrupoleModel.SemiInfinite }, options)([]), context).Resistance / fit.Resistance)
            : Math.Sqrt((third?.Variants ?? []).Sum(layers => Math.Pow(Math.Log(fit.Refit(backedBy(layers), fit.Misfit.Length, context).Resistance / fit.Resistance), 2)));
        var settling = FluxModel.SettlingSeconds(third?.Merged ?? FluxModel.LayerOf(fit.Values[2], fit.Values[3]), test.OuterFilm);
        var weatherError = QuadrupoleChecks.WeatherError(test, options, settling);
        var report = new QuadrupoleReport(test, fit, choice)
        {
            ByDuration = ByDuration(fit, context),
            ThirdLayer = third is { Merged: var layer }
                ? new(third.Source, layer.Resistance, Math.Sqrt(layer.Capacity / layer.Resistance), backingError, fit.Resistance + layer.Resistance)
                : null,
        };
        return report.ToOutput(double.Hypot(TwoLayerError, double.Hypot(backingError, weatherError)), [.. QuadrupoleChecks.Of(test, fit, weatherError, report.ByDuration)]);
    }

    private static string WhyChosen(QuadrupoleModel model) => model switch
    {
        QuadrupoleModel.B => "Model B, since the temperature behind the insulation was logged.",
        QuadrupoleModel.C => "Model C, since the outside temperature was logged and the third layer is described or can be fitted.",
        _ => "The semi-infinite backing, since B needs the temperature behind the insulation, and C a described third layer or an outer plate in changing weather.",
    };

    private static ResistanceAtDuration[] ByDuration(FluxFit fit, EstimationContext context)
    {
        const int points = 8, leastHeatedRows = 6;
        var seconds = fit.Model.Rows.Seconds;
        var counts = Enumerable.Range(2, points - 1).Select(k => seconds.Count(t => t <= seconds[^1] * k / points)).Distinct();
        return [.. counts.Where(count => count >= seconds.Count(t => t < 0) + leastHeatedRows).Select(count =>
        {
            context.Report("durations", 0.5 + 0.5 * count / seconds.Length);
            var shorter = fit.Refit(fit.Model, count, context);
            return new ResistanceAtDuration(seconds[count - 1] / HeatedTest.Hour, shorter.Resistance, shorter.Resistance * shorter.RelativeError);
        })];
    }
}
