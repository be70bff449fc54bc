using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>The relative standard error in R that residuals cannot reveal, because the fit absorbs it.</summary>
internal static class ModelError
{
    // A few masses only approximate a continuous wall.
    private const double Floor = 0.03;

    // The step from the plain average to the fit is the model's account of stored heat, and is trusted to a third of its size.
    private const double StorageShare = 1.0 / 3;

    // Sun raises the outside's effective temperature by absorptance x film x irradiance. Unlogged, a daily mean of 60 W/m2 is allowed for.
    private const double Absorptance = 0.6, UnloggedIrradiance = 60;

    public static double Of(LumpedSeries series, double resistance, WallRecord record, Boundaries boundaries)
    {
        var ratio = resistance * series.Plates.Average(plate => plate.MeanFlux) / series.MeanDifference;
        var storage = StorageShare * (ratio > 0 ? Math.Min(Math.Abs(Math.Log(ratio)), 2) : 2);
        var sun = boundaries.ExteriorIsAir ? double.MinNumber(SolAirRise(record) / Math.Abs(series.MeanDifference), 1) : 0;
        return Math.Sqrt(Floor * Floor + storage * storage + sun * sun);
    }

    private static double SolAirRise(WallRecord record) => Absorptance * Boundaries.ExteriorFilm * (record.Has(ChannelRole.SolarIrradiance)
        ? Math.Abs(record[ChannelRole.SolarIrradiance].ToArray().Where(double.IsFinite).Average())
        : UnloggedIrradiance);
}
