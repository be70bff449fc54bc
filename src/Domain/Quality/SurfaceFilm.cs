using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Quality;

/// <summary>Tells an inside air temperature from a surface temperature by how it moves with the flux.</summary>
public static class SurfaceFilm
{
    /// <summary>m2K/W. Air adds a film of about 0.13 to the response of the surface itself, which mass keeps small and late.</summary>
    public const double LeastForAir = 0.1;

    /// <summary>How far the temperature moves with the inner flux from hour to hour, m2K/W; null where the record does not show it.</summary>
    public static double? Apparent(WallRecord record, ChannelRole temperature)
    {
        ArgumentNullException.ThrowIfNull(record);
        const int fewestBlocks = 12;
        var block = (int)Math.Clamp(Math.Round(3600 / record.StepSeconds), 1, record.Count);
        if (!record.Has(ChannelRole.InteriorHeatFlux) || record.Count / block < fewestBlocks)
            return null;

        // Second differences remove the slow drift, which follows the whole wall's resistance.
        double[] Bends(ChannelRole role) => Readings.Changes(Readings.BlockChanges(record[role], block));
        var slope = Readings.Regress(Bends(temperature), Bends(ChannelRole.InteriorHeatFlux)).Slope;
        return double.IsFinite(slope) ? Math.Abs(slope) : null;
    }
}
