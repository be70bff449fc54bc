using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.HeatedSurface;

/// <summary>A one-dimensional wall fitted to a heated test: what such a model leaves out, and the verdict.</summary>
/// <param name="Modelled">The inner surface's temperature at every sample.</param>
internal sealed record HeatedFit(HeatedSeries Test, FixedLayers Wall, double[] Point, double[] Modelled)
{
    // Ha, section 4.1: shorter tests did not settle.
    private const double LeastHours = 8;
    private const double MostMisfitShare = 0.02, MostScore = 3.5, MostMissingShare = 0.1;

    /// <summary>K.</summary>
    public double RootMeanSquare => Math.Sqrt(Series.Mean([.. Test.Surface.Zip(Modelled, (measured, modelled) => Math.Pow(measured - modelled, 2))]));

    public FittedSeries Fitted => new(Test.Record.Start, Test.Record.StepSeconds, [new(HeatedDrive.Response, Test.Record[HeatedDrive.Response].ToArray(), Modelled)]);

    /// <summary>The log of the factor by which sideways flow lowers the steady resistance seen at a patch's centre.</summary>
    public double LateralError()
    {
        if (Test.Survey.Protocol is not { Kind: ProtocolKind.HeatedPatch, Size: { } size } protocol)
            return 0;

        Layer[] layers = [.. Wall.At(Point).Select((layer, k) => layer with { Thickness = Wall.AmpleThickness(k, Point) }), Layer.Film(Boundaries.ExteriorFilm)];
        const double film = 1 / Boundaries.InteriorFilm;
        var rise = new PatchCentre(protocol.Shape, size).Of(wavenumber => 1 / (film + Quadrupole.Of(layers, 0, wavenumber).InnerAdmittance)).Real;
        return Math.Abs(Math.Log(Math.Max(1 / rise - film, 1e-6) * layers.Sum(layer => layer.Resistance)));
    }

    /// <summary>
    /// Under a patch, heat that has crossed the most resistive layer spreads out, so the layers behind it count for little in the fit.
    /// This is the root mean square by which they may differ from their fitted resistances in any build-up of the kind, as a share of R.
    /// </summary>
    private double HiddenError()
    {
        if (Test.Survey.Protocol.Kind != ProtocolKind.HeatedPatch)
            return 0;
        var layers = Wall.At(Point);
        var behind = Enumerable.Range(0, layers.Length).MaxBy(k => layers[k].Resistance) + 1;
        var rivals = FixedLayers.For(Test.Survey).Where(rival => rival.Structure.Type == Wall.Structure.Type && rival.Count == Wall.Count).ToArray();
        var squares = rivals.Sum(rival => rival.Structure.Weight * Enumerable.Range(behind, layers.Length - behind).Sum(k => rival.MeanSquareFrom(k, layers[k].Resistance)));
        return Math.Sqrt(squares / rivals.Sum(rival => rival.Structure.Weight)) / Wall.Resistance(Point);
    }

    /// <param name="resistance">Surface to surface, with the interval that the fit alone gives.</param>
    /// <param name="failures">Of the method's own checks.</param>
    public EstimationResult ToResult(Quantity resistance, Quantity capacity, IEnumerable<Warning> failures, object details)
    {
        // An error in the inner film's coefficient passes whole into the wall's conductance.
        var film = Test.AssumesInnerFilm ? Math.Log(1 + ResistanceEstimate.FilmUncertainty * Test.InnerCoefficient * resistance.Estimate) : 0;
        var (lateral, hidden, measured) = (LateralError(), HiddenError(), resistance.Estimate + Test.OuterFilm);
        double Factor(double bound, double error) => Math.Exp(double.Hypot(Math.Log((bound + Test.OuterFilm) / measured), ResistanceEstimate.Z95 * error));

        // Sideways flow only ever makes R read low.
        var interval = new Interval(measured / Factor(resistance.Lower, film), measured * Factor(resistance.Upper, double.Hypot(film, double.Hypot(lateral, hidden))));
        var difference = Series.Mean([.. Test.Surface.Zip(Test.Outside, (inner, outer) => inner - outer).Skip(Test.Heated)]);
        var estimate = new ResistanceEstimate(measured, interval, difference, Test.Drive.Boundaries, Test.Survey, Test.Record.Has(ChannelRole.InteriorHeatFlux) ? 1 : 0);
        Warning[] failed = [.. failures, .. FitFailures(lateral, hidden), .. SurveyFailures()];
        return estimate.ToResult(failed.Length == 0, [.. failed, .. Test.Drive.Warnings], details) with { HeatCapacity = WithGain(capacity) };
    }

    private Quantity WithGain(Quantity value)
    {
        double Factor(double bound) => Math.Exp(double.Hypot(Math.Log(bound / value.Estimate), ResistanceEstimate.Z95 * Test.Survey.Sensors.FluxGainUncertainty));
        return new(value.Estimate, value.Estimate / Factor(value.Lower), value.Estimate * Factor(value.Upper), new(value.Lower, value.Upper));
    }

    private IEnumerable<Warning> FitFailures(double lateral, double hidden)
    {
        if (RootMeanSquare > double.Hypot(MostMisfitShare * Test.Range, 2 * Test.Noise))
            yield return new("poorFit", $"The model misses the inner surface's temperature by {RootMeanSquare:0.0} K. Check wall.type, the plate's direction and the heating's start.");
        if (Point.Take(Wall.Priors.Length).Any(score => Math.Abs(score) > MostScore))
            yield return new("implausibleLayers", "The fit needs a layer unlike any in this kind of wall. Check wall.type or wall.layers, and the flux's unit.");
        if (ResistanceEstimate.Z95 * lateral > ResistanceEstimate.ReliableHalfWidth)
            yield return new("lateralFlow", $"Heat spreading sideways from the patch may make R read {1 - Math.Exp(-lateral):P0} low. Heat a larger patch, or use the layered method, which models it.");
        if (ResistanceEstimate.Z95 * hidden > ResistanceEstimate.ReliableHalfWidth)
            yield return new("outerLayersUnseen", "A patch barely sees the layers behind the insulation, and a light block there would add to R. Give wall.layers, heat the whole room, or use the layered method.");
    }

    private IEnumerable<Warning> SurveyFailures()
    {
        if (Test.HeatedHours < LeastHours)
            yield return new("shortHeating", $"The record holds {Test.HeatedHours:0.#} h of heating. Heat for at least {LeastHours} h, and best 24 h.");
        if (Test.Survey.Wall is { Type: WallType.Unknown, Layers.Count: 0 })
            yield return new("wallTypeUnknown", $"This method takes the build-up as known, and used the one that fits best ({Wall.Structure.Name}). Give wall.type or wall.layers.");
        if (Test.AssumesInnerFilm)
            yield return new("innerFilmAssumed", "Most of the applied heat leaves through the inner film, whose coefficient had to be assumed. Log the heat flux at the surface too.");
        if (Test.Record[Test.Drive.Flux][Test.Heated..].ToArray().Count(double.IsNaN) > MostMissingShare * (Test.Record.Count - Test.Heated))
            yield return new("gapsBridged", "Over a tenth of the flux during the heating is missing, and was drawn as straight lines. End the time window before the gap, or measure again.");
        if (Test.Drive.Boundaries.ExteriorIsAir && !Test.Record.Has(ChannelRole.SolarIrradiance))
            yield return new("sunNotModelled", "The outside temperature is the air's, so sun on the wall makes R read high. Log the solar irradiance, or the outer surface's temperature in place of the air's.");
    }
}
