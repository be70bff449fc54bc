using Wallflux.Domain.Campaigns;
using static Wallflux.Domain.Campaigns.ChannelRole;

namespace Wallflux.Domain.Quality;

/// <summary>Plates mounted backwards and thermometers swapped: both make heat seem to flow from cold to warm.</summary>
internal static class Orientation
{
    // K. Below it, stored heat can outweigh the steady flow for days.
    private const double LeastDifference = 3;

    public static void Check(Inspection inspection)
    {
        if (inspection.Inside is not { } inside || inspection.Outside is not { } outside)
            return;
        var difference = Readings.Difference(inside, outside);
        if (LooksSwapped(inspection, inside, outside, difference))
        {
            inspection.Warn(
                "sidesSwapped",
                $"The inside temperature averages {Series.Mean(inside):0.#} degrees C and the outside {Series.Mean(outside):0.#}, and the outside looks more like a room. "
                + "Nothing was changed. If they are swapped, exchange their columns under channels.",
                0, inspection.Count - 1);
            return;
        }

        CheckPlate(inspection, InteriorHeatFlux, inside, difference);
        CheckPlate(inspection, ExteriorHeatFlux, outside, difference);
    }

    private static bool LooksSwapped(Inspection inspection, double[] inside, double[] outside, double[] difference)
    {
        if (Series.Mean(outside) is not (> 14 and < 28))
            return false;
        var hour = inspection.SamplesIn(1);
        var insideSwings = Readings.Range(Series.BlockMeans(inside, hour)) > 1.5 * Readings.Range(Series.BlockMeans(outside, hour));
        var uphill = (inspection.Find(InteriorHeatFlux) ?? inspection.Find(ExteriorHeatFlux)) is { } flux && FlowsUphill(flux, difference);
        return (Series.Mean(inside) < 12 && Series.Mean(difference) < -LeastDifference) || (uphill && insideSwings && !inspection.Options.Heated);
    }

    private static bool FlowsUphill(double[] flux, double[] difference) =>
        Math.Abs(Series.Mean(difference)) > LeastDifference && Series.Mean(flux) * Series.Mean(difference) < 0;

    private static void CheckPlate(Inspection inspection, ChannelRole role, double[] beside, double[] difference)
    {
        if (inspection.Find(role) is not { } flux)
            return;

        // Heat enters a face as its surroundings warm it: a positive flux on the inside, a negative one on the outside.
        // A face warmed through the wall does the opposite, so this never decides alone.
        var block = Math.Min(inspection.SamplesIn(1), inspection.Count / 24);
        var response = Readings.Regress(Readings.BlockChanges(flux, block), Readings.BlockChanges(beside, block)).Correlation * (role == InteriorHeatFlux ? 1 : -1);
        var uphill = FlowsUphill(flux, difference);
        var lasting = uphill && inspection.Hours(inspection.Count) >= 24 && response is not > 0.3;
        var steadily = lasting && Readings.Regress(Series.BlockMeans(flux, block), Series.BlockMeans(difference, block)).Correlation < -0.8;
        var plain = steadily || (uphill && response < -0.5);
        var finding = $"{role.Key()} runs against the temperatures, as if the plate were mounted backwards.";
        if (plain && !inspection.Options.Scaled.Contains(role))
        {
            if (inspection.Repairs(RepairableFault.ReversedPlate, finding, "Its sign was turned.", 0, inspection.Count - 1))
                System.Numerics.Tensors.TensorPrimitives.Negate<double>(flux, flux);
        }
        else if (plain || lasting || (response < -0.7 && Series.Mean(flux) * Series.Mean(difference) < 0))
        {
            inspection.Warn("reversedPlate", $"{finding} It was not turned. Flux is positive from inside to outside: to turn it, change the sign of channels.{role.Key()}.scale (1 if unset).", 0, inspection.Count - 1);
        }
    }
}
