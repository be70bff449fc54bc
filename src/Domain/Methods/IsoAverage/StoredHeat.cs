using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.Lumped;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.IsoAverage;

/// <summary>The change in the heat that the wall holds, as a share of the heat that passed through it.</summary>
internal static class StoredHeat
{
    public static EndOfTestCheck Check(WallRecord record, WallDescription wall, Boundaries boundaries, double meanFlux, EstimationContext context)
    {
        var (joules, source) =
            FromOuterPlate(record) is { } balance ? (balance, "the difference between the two plates")
            : FromLayers(record, wall, boundaries) is { } computed ? (computed, "the given layers")
            : (FittedMass.StoredHeatChange(record, boundaries, context), "a fitted thermal mass");
        return EndOfTest.Within(
            "storedHeat", joules / Math.Abs(meanFlux * record.DurationSeconds), $"The change in stored heat over the heat passed through, from {source}.");
    }

    private static double? FromOuterPlate(WallRecord record)
    {
        if (!record.Has(ChannelRole.ExteriorHeatFlux))
            return null;
        var net = Enumerable.Range(0, record.Count)
            .Select(i => record[ChannelRole.InteriorHeatFlux][i] - record[ChannelRole.ExteriorHeatFlux][i])
            .Where(double.IsFinite)
            .ToArray();
        // The outer flux swings widely within a day, so a partial series says little about its mean.
        return net.Length >= 0.95 * record.Count ? net.Average() * record.DurationSeconds : null;
    }

    // Each layer follows the daily means of the two temperatures, weighed by its place in the wall's resistance.
    private static double? FromLayers(WallRecord record, WallDescription wall, Boundaries boundaries)
    {
        var perDay = (int)Math.Round(86400 / record.StepSeconds);
        if (Layer.AllOf(wall) is not { } layers || record.Count < 2 * perDay)
            return null;

        double Rise(ChannelRole role) => Series.Mean(record[role][^perDay..]) - Series.Mean(record[role][..perDay]);
        var (insideRise, outsideRise) = (Rise(boundaries.Interior), Rise(boundaries.Exterior));
        var total = layers.Sum(layer => layer.Resistance) + boundaries.FilmsMeasured;
        var (depth, joules) = (boundaries.InteriorIsAir ? Boundaries.InteriorFilm : 0, 0.0);
        foreach (var layer in layers)
        {
            joules += layer.Capacity * double.Lerp(insideRise, outsideRise, (depth + layer.Resistance / 2) / total);
            depth += layer.Resistance;
        }

        return double.IsFinite(joules) ? joules : null;
    }
}
