using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods;

/// <summary>A limit of a record or a model, with the relative standard uncertainty that it adds to R.</summary>
internal sealed record Doubt(Warning Warning, double Error);

/// <summary>What the methods share that regress the inner flux on past temperatures.</summary>
internal static class Regression
{
    /// <summary>Relative. No wall is exactly linear, constant and one-dimensional, however small the residuals.</summary>
    private const double ModelError = 0.03;

    private const int MostSamples = 1500;

    /// <summary>Whole blocks that end with the record, about <paramref name="seconds"/> long, or longer where that bounds their number.</summary>
    public static WallRecord Blocks(WallRecord record, double seconds)
    {
        var factor = (int)Math.Clamp(Math.Max(Math.Round(seconds / record.StepSeconds), Math.Ceiling((double)record.Count / MostSamples)), 1, record.Count);
        var spare = record.Count % factor;
        return record.Slice(spare, record.Count - spare).Coarsened(factor);
    }

    /// <summary>The record without the stretches at either end in which a role is missing.</summary>
    public static WallRecord Trimmed(WallRecord record, params ChannelRole[] roles) =>
        record.TrimmedTo(i => roles.All(role => double.IsFinite(record[role][i])));

    public static double MeanDifference(WallRecord record, Boundaries boundaries) =>
        Series.Mean(record[boundaries.Interior]) - Series.Mean(record[boundaries.Exterior]);

    /// <summary>What weakens any regression on a passive record.</summary>
    public static IEnumerable<Doubt> Doubts(WallRecord record, Boundaries boundaries)
    {
        const double leastDifference = 5, mostMissing = 0.1;

        // K: what daylight adds to a wall's outer face over a whole day, as a standard uncertainty.
        const double solAirRise = 1.5;
        var difference = Math.Abs(MeanDifference(record, boundaries));
        if (difference < leastDifference)
            yield return new(new("smallTemperatureDifference", $"The mean temperature difference is {difference:0.0} K, and this method needs {leastDifference} K or more. Heat the room, or use the layered method."), 0.1);
        if (boundaries.ExteriorIsAir)
            yield return new(new("sunNotModelled", "The outside temperature is the air's, so daylight on the wall passes for insulation. Log the outer surface temperature, or use the layered method."), solAirRise / Math.Max(difference, 1));

        var missing = new[] { boundaries.Interior, boundaries.Exterior }.Max(role => Series.Gaps(record[role]).Sum(gap => gap.End - gap.First)) / (double)record.Count;
        if (missing > mostMissing)
            yield return new(new("missingSamples", $"{missing * 100:0} % of a temperature's samples are missing, and the wall remembers them. Choose a window without the gaps."), missing / 2);
    }

    /// <summary>Independent relative errors and the model's own, added in quadrature.</summary>
    public static double Combined(IEnumerable<double> errors) => errors.Aggregate(ModelError, double.Hypot);
}
