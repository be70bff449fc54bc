using System.Numerics;
using MathNet.Numerics.Statistics;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>The relative standard error in R that residuals cannot reveal, because the fit absorbs it.</summary>
internal static class ModelError
{
    // A few masses only approximate a continuous wall.
    private const double Floor = 0.03;

    // The circuit's account of stored heat is trusted to a third of its size. Beyond the cap, R is unknown anyway.
    private const double StorageShare = 1.0 / 3, MostStorage = 2;

    // Sun raises the outside's effective temperature by absorptance x film x irradiance. Unlogged, a daily mean of 60 W/m2 is allowed for.
    private const double Absorptance = 0.6, UnloggedIrradiance = 60;

    public static double Of(LumpedFit fit, double resistance, WallRecord record, Boundaries boundaries)
    {
        var series = fit.Series;
        var overAverage = resistance * series.Plates.Average(plate => plate.MeanFlux) / series.MeanDifference;
        var correction = double.MinNumber(Math.Abs(Math.Log(overAverage)), MostStorage);
        var storage = StorageShare * Math.Max(correction, double.MinNumber(Buffering(fit), MostStorage));
        var sun = boundaries.ExteriorIsAir ? double.MinNumber(SolAirRise(record) / Math.Abs(series.MeanDifference), 1) : 0;
        return Math.Sqrt(Floor * Floor + storage * storage + sun * sun);
    }

    // The heat that swings in and out of the masses through a plate, over the heat passed. Where it is large, a fit that happens to
    // agree with the plain average proves nothing: a heavy leaf behind insulation can feed the plate for days.
    private static double Buffering(LumpedFit fit)
    {
        var (circuit, lanes) = (fit.Circuit, fit.March());
        static double Swing(ReadOnlySpan<Vector<double>> mass) => mass.ToArray().Select(row => row[0]).StandardDeviation();
        var (inner, outer) = (circuit.C1 * Swing(lanes.InnerMass), circuit.C2 * Swing(lanes.OuterMass));
        var inwards = (inner * (circuit.R2 + circuit.R3) + outer * circuit.R3) / circuit.Resistance;
        return fit.Series.Plates.Min(plate => (plate.IsInterior ? inwards : inner + outer - inwards) / Math.Abs(plate.MeanFlux)) / fit.Series.DurationSeconds;
    }

    private static double SolAirRise(WallRecord record) => Absorptance * Boundaries.ExteriorFilm * (record.Has(ChannelRole.SolarIrradiance)
        ? Math.Abs(record[ChannelRole.SolarIrradiance].ToArray().Where(double.IsFinite).Average())
        : UnloggedIrradiance);
}
