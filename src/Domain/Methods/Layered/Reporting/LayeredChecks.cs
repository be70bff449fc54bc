using MathNet.Numerics.Statistics;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.Layered.Likelihood;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Layered.Reporting;

/// <summary>The reasons not to trust a posterior. Any one of them lowers the verdict.</summary>
internal static class LayeredChecks
{
    // Shares of the root mean square flux. The outer plate is the noisier, and does not set R's scale.
    private const double MostScatter = 0.3, MostBias = 0.05, MostOuterBias = 0.1;

    private const double MostScore = 5, MostPriorScore = 3.3, MostSpreadOverPrior = 0.6;

    /// <summary>Whether the residuals are both a large share of the flux and more than a plate's own noise, which stays under 0.75 W/m2.</summary>
    public static bool FollowsPoorly(PlateResiduals plate) => plate.Unexplained > Math.Max(0.12 * plate.Flux, 0.75);

    public static Warning SlowChangesOnly(PlateResiduals plate) => new(
        "slowChangesOnly",
        $"No wall explains the hour-to-hour changes in {plate.Role.Key()}: the best misses by {plate.RootMeanSquare / plate.Flux * 100:0} %. The fit was " +
        "repeated with no weight on such changes, which widens the interval. Check the plate's fixing and wiring, and shield it from sun, radiators and draughts.");

    public static IEnumerable<Warning> OfRecord(RecordDigest digest, double spreadOverPrior)
    {
        if (digest.Survey.Protocol.Kind == ProtocolKind.Passive && digest.Record.DurationSeconds < 23 * 3600)
            yield return new("shortRecord", "The record does not span a day and a night, so errors that follow the daily cycle cannot show. Log for 24 h or more.");
        if (spreadOverPrior > MostSpreadOverPrior)
        {
            yield return new(
                "priorDominates",
                $"The record has narrowed R only to {spreadOverPrior * 100:0} % of what was assumed beforehand, so the result is more assumption than " +
                "measurement. Measure for longer or with a larger temperature difference, or loosen the tolerances of any layers given.");
        }
    }

    /// <summary>Null unless the heat has had too little time to show what lies deep in the wall.</summary>
    public static Warning? HeatingTooShort(RecordDigest digest, WallDraw[] draws, Quantity rValue)
    {
        var heated = (digest.Record.Count - digest.HeatingStart) * digest.Record.StepSeconds;
        var needed = 2 * draws.Select(draw => draw.TransitSeconds).Quantile(0.6);

        // Until then R's upper end rests on the prior for the unseen layers, so it is believed only where they hardly count.
        var unseenMatters = rValue.Statistical!.Upper > 1.1 * rValue.Estimate;
        return heated < needed && unseenMatters && (digest.Record.DurationSeconds < needed || !ResistanceEstimate.IsPrecise(rValue))
            ? new(
                "heatingTooShort",
                $"In {heated / 3600:0.#} h the heat has not settled through the wall, so its deeper layers are unseen and R is only known to be at least " +
                $"{rValue.Lower:G3} m2K/W. Heat for about {needed / 3600:0} h, or log a few days at rest before heating.")
            : null;
    }

    public static IEnumerable<Warning> OfResiduals(PlateResiduals plate)
    {
        var name = plate.Role.Key();
        if (plate.Unexplained > MostScatter * plate.Flux)
        {
            yield return new(
                "poorFit",
                $"The model misses {name} by {plate.RootMeanSquare / plate.Flux * 100:0} % of its size. Check the plate's direction and units, " +
                "and shield the sensors from sun, rain, radiators and draughts.");
        }

        if (Math.Abs(plate.Mean) > (plate.Role == ChannelRole.InteriorHeatFlux ? MostBias : MostOuterBias) * plate.Flux)
        {
            yield return new(
                "biasedResiduals",
                $"The model lies {Math.Abs(plate.Mean):G2} W/m2 {(plate.Mean < 0 ? "above" : "below")} {name} on average, so it does not explain the steady flow. " +
                "Check the plate's direction and sensitivity, the thermometers' offsets and the wall's type.");
        }

        if (Math.Abs(plate.Autocorrelation) > 0.15 + 2.5 / Math.Sqrt(plate.Blocks))
        {
            yield return new(
                "correlatedResiduals",
                $"The residuals of {name} follow a pattern that the model does not explain (autocorrelation {plate.Autocorrelation:0.00}). Look at the fitted " +
                "series for sun, rain or a heater acting on a sensor, and fit a window without it.");
        }

        if (plate.LargestScore > MostScore)
        {
            yield return new(
                "disturbance",
                $"Around {plate.LargestAt:yyyy-MM-dd HH:mm} UTC, {name} departs from the model by {plate.LargestScore:0} times its usual noise. " +
                "If a sensor was disturbed then, fit a window that leaves it out.",
                plate.LargestAt,
                plate.LargestAt);
        }
    }

    public static IEnumerable<Warning> OfPlates(PlateResiduals[] plates, WallDraw[] draws, Sensors sensors)
    {
        if (plates is not [var inner, var outer])
            yield break;
        var ratio = draws.Average(draw => draw.GainRatio);
        if (Math.Abs(ratio) > 3 * Math.Sqrt(2) * sensors.FluxGainUncertainty || Math.Abs(inner.Mean - outer.Mean) > MostBias * (inner.Flux + outer.Flux))
        {
            yield return new(
                "platesDisagree",
                "The two plates do not see the same heat, even allowing for what the wall stored and for their declared gains. Check the outer plate's " +
                "direction, sensitivity and shielding, or fit the inner one alone with the option fluxes: interior.");
        }
    }

    /// <param name="posterior">Of the same structure as <paramref name="prior"/>.</param>
    public static IEnumerable<Warning> OfPrior(WallDraw[] posterior, WallDraw[] prior, IReadOnlyList<string> layerNames)
    {
        (string Name, Func<WallDraw, double> Of)[] quantities =
        [
            ("the wall's resistance", draw => draw.Resistance),
            .. layerNames.Select((name, i) => ($"the resistance of the {name}", (Func<WallDraw, double>)(draw => draw.Layers[i].Resistance))),
            .. layerNames.Select((name, i) => ($"the heat capacity of the {name}", (Func<WallDraw, double>)(draw => draw.Layers[i].Capacity))),
        ];
        var (pressed, score) = quantities.Select(quantity =>
        {
            var (mean, deviation) = prior.Select(draw => Math.Log(quantity.Of(draw))).MeanStandardDeviation();
            return (quantity.Name, Score: (posterior.Average(draw => Math.Log(quantity.Of(draw))) - mean) / deviation);
        }).MaxBy(quantity => Math.Abs(quantity.Score));
        if (Math.Abs(score) > MostPriorScore)
        {
            yield return new(
                "atPriorBound",
                $"The record pushes {pressed} {(score > 0 ? "above" : "below")} anything expected of this kind of wall. Check the channels' units, " +
                "and the wall's type, thickness and layers; leave them out if unsure.");
        }
    }
}
