using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>The steady-state resistance and its uncertainty (Francois 2020, equations 1 and 2).</summary>
internal static class SteadyState
{
    private const double MostDrift = 0.05, LeastKelvin = 1, LeastHours = 12;

    public static IEnumerable<SteadyResistance> BeforeHeating(HeatedTest test) => new[]
    {
        Across(test, ChannelRole.ExteriorSurfaceTemperature, ResultScope.WholeWall),
        Across(test, ChannelRole.InterfaceTemperature, ResultScope.InsulationSystem),
    }.OfType<SteadyResistance>();

    private static SteadyResistance? Across(HeatedTest test, ChannelRole back, ResultScope scope)
    {
        var (record, sensors) = (test.Record, test.Survey.Sensors);
        if (test.InnerFilm > 0 || !record.Has(back))
            return null;
        double[] differences = [.. Enumerable.Range(0, test.Start).Select(i => record[test.Inside][i] - record[back][i])];
        var fluxes = record[ChannelRole.InteriorHeatFlux][..test.Start];
        var (difference, flux) = (Series.Mean(differences), Series.Mean(fluxes));
        var resistance = difference / flux;
        if (!double.IsFinite(resistance) || resistance <= 0 || Math.Abs(difference) < LeastKelvin)
            return null;
        var fluxError = double.Hypot(sensors.FluxGainUncertainty, Series.Noise(fluxes) / Math.Sqrt(test.Start) / flux);
        var error = double.Hypot(Math.Sqrt(2) * sensors.TemperatureOffsetUncertainty / difference, fluxError);
        return new(scope, resistance, resistance * error, test.Start >= test.Samples(LeastHours) && test.Range(differences) <= MostDrift * Math.Abs(difference));
    }
}
