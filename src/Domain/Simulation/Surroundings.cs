using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Simulation;

/// <summary>The air on both sides and the sun on the wall, against seconds since the record's start.</summary>
internal sealed record Surroundings(Func<double, double> Inside, Func<double, double> Outside, Func<double, double> Irradiance)
{
    private const double Day = 86400;

    public static Surroundings Of(Scenario scenario, RandomStream random)
    {
        var (weather, series) = (scenario.Weather, scenario.Weather.Series ?? new());
        var solarTime = scenario.Start.UtcDateTime.TimeOfDay.TotalSeconds + weather.Longitude / 360 * Day;
        var room = SyntheticTemperature.Room(scenario.Room.Temperature, scenario.Room.Setback);
        var outdoors = SyntheticTemperature.Outdoors(weather.MeanTemperature, weather.DailyAmplitude, weather.Variability, random.Fork(0));
        var sun = Given(series, series.SolarIrradiance) ?? SunOnWall(scenario, series, random.Fork(1));
        return new(
            Given(series, series.InteriorAirTemperature) ?? (seconds => room(seconds + solarTime)),
            Given(series, series.ExteriorAirTemperature) ?? (seconds => outdoors(seconds + solarTime)),
            seconds => Math.Max(0, sun(seconds)));
    }

    private static Func<double, double> SunOnWall(Scenario scenario, WeatherSeries series, RandomStream random)
    {
        var weather = scenario.Weather;
        var (direct, diffuse) = (Given(series, series.DirectNormal), Given(series, series.DiffuseHorizontal));

        // Cloud wanders over the same spans as the temperature does.
        var clearness = SyntheticTemperature.Outdoors(weather.Sunshine, dailyAmplitude: 0, weather.Sunshine * (1 - weather.Sunshine), random);
        return seconds =>
        {
            var sun = Sun.At(scenario.Start.AddSeconds(seconds), weather.Latitude, weather.Longitude);
            var (beam, sky) = direct is null || diffuse is null ? Sky(sun, Math.Clamp(clearness(seconds), 0, 1)) : (direct(seconds), diffuse(seconds));
            return sun.OnWall(scenario.Surfaces.Facing, beam, sky, weather.Albedo);
        };
    }

    // A clear sky scatters a tenth of the beam, and an overcast one lets through a quarter of what would reach the ground.
    private static (double Beam, double Diffuse) Sky(Sun sun, double clearness) =>
        (clearness * sun.ClearSkyBeam, sun.ClearSkyBeam * double.Lerp(0.25 * Math.Sin(sun.Altitude), 0.1, clearness));

    private static Func<double, double>? Given(WeatherSeries series, IReadOnlyList<double>? values)
    {
        if (values is null)
            return null;
        double At(double seconds)
        {
            var position = Math.Clamp(seconds / series.StepSeconds, 0, values.Count - 1);
            return double.Lerp(values[(int)position], values[Math.Min((int)position + 1, values.Count - 1)], position % 1);
        }

        // Before the series its first day repeats, tilted so that its ends meet.
        var period = Math.Min(Day, (values.Count - 1) * series.StepSeconds);
        double Earlier(double phase) => At(phase * period) - phase * (At(period) - At(0));
        return seconds => seconds + series.HoursBefore * 3600 is var since && since >= 0 ? At(since) : Earlier(since / period - Math.Floor(since / period));
    }
}
