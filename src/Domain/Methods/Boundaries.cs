using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods;

/// <summary>The two temperatures that drive a model, and so which surface films lie inside what is measured.</summary>
internal sealed record Boundaries(ChannelRole Interior, ChannelRole Exterior)
{
    /// <summary>ISO 6946, horizontal heat flow, m2K/W.</summary>
    public const double InteriorFilm = 0.13, ExteriorFilm = 0.04;

    public bool InteriorIsAir => Interior == ChannelRole.InteriorAirTemperature;

    public bool ExteriorIsAir => Exterior == ChannelRole.ExteriorAirTemperature;

    /// <summary>The conventional resistance of the films that lie between the two thermometers, m2K/W.</summary>
    public double FilmsMeasured => (InteriorIsAir ? InteriorFilm : 0) + (ExteriorIsAir ? ExteriorFilm : 0);

    /// <summary>Surface temperatures where they were logged, else air temperatures.</summary>
    public static Boundaries Of(WallRecord record) => new(
        Choose(record, ChannelRole.InteriorSurfaceTemperature, ChannelRole.InteriorAirTemperature, "inside"),
        Choose(record, ChannelRole.ExteriorSurfaceTemperature, ChannelRole.ExteriorAirTemperature, "outside"));

    /// <summary>U from the resistance between the two thermometers.</summary>
    /// <param name="plates">The resistance of all plates fitted, m2K/W. An air-to-air U is reported as measured.</param>
    public double UValue(double measuredResistance, double plates) => InteriorIsAir && ExteriorIsAir
        ? 1 / measuredResistance
        : 1 / (Math.Max(measuredResistance - plates, 0) + InteriorFilm + ExteriorFilm - FilmsMeasured);

    private static ChannelRole Choose(WallRecord record, ChannelRole surface, ChannelRole air, string side) =>
        record.Has(surface) ? surface
        : record.Has(air) ? air
        : throw new UnusableDataException(
            "missingChannel", $"There is no {side} temperature. Log one, and give its column the role {surface.Key()} or {air.Key()}.");
}
