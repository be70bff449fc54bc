using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.IsoAverage;

/// <summary>Sums of flux and temperature difference over any span of samples. A sample counts only if all three readings exist.</summary>
internal sealed class RunningSums
{
    private readonly double[] flux, difference;
    private readonly int[] used;
    private readonly StorageCorrection? storage;

    /// <param name="included">Which samples may count; null for all.</param>
    /// <param name="storage">Taken off the flux in every resistance, but not in <see cref="MeanFlux"/>.</param>
    public RunningSums(WallRecord record, Boundaries boundaries, bool[]? included = null, StorageCorrection? storage = null)
    {
        this.storage = storage;
        (flux, difference, used) = (new double[record.Count + 1], new double[record.Count + 1], new int[record.Count + 1]);
        ReadOnlySpan<double> plate = record[ChannelRole.InteriorHeatFlux], inside = record[boundaries.Interior], outside = record[boundaries.Exterior];
        for (var i = 0; i < record.Count; i++)
        {
            var counts = double.IsFinite(plate[i] + inside[i] + outside[i]) && (included is null || included[i]);
            flux[i + 1] = flux[i] + (counts ? plate[i] : 0);
            difference[i + 1] = difference[i] + (counts ? inside[i] - outside[i] : 0);
            used[i + 1] = used[i] + (counts ? 1 : 0);
        }
    }

    public int Count => used.Length - 1;

    public int Used => used[^1];

    public double MeanFlux => flux[^1] / Used;

    public double MeanDifference => difference[^1] / Used;

    /// <summary>The resistance between the thermometers over the whole record.</summary>
    public double Resistance => Over(0, Count);

    /// <summary>The resistance over samples <paramref name="first"/> up to, but not including, <paramref name="end"/>.</summary>
    public double Over(int first, int end) =>
        (difference[end] - difference[first]) / (flux[end] - flux[first] - (storage?.Flux(first, end) ?? 0) * (used[end] - used[first]));
}
