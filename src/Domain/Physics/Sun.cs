namespace Wallflux.Domain.Physics;

/// <summary>Where the sun stands, in radians.</summary>
/// <param name="Bearing">Clockwise from north.</param>
internal readonly record struct Sun(double Altitude, double Bearing)
{
    /// <summary>Direct normal irradiance under a clear sky, W/m2: a power law in the air mass.</summary>
    public double ClearSkyBeam => Altitude > 0 ? 1353 * Math.Pow(0.7, Math.Pow(Math.Sin(Altitude), -0.678)) : 0;

    /// <summary>From the mean orbit and its first two corrections, without refraction.</summary>
    /// <param name="latitude">Degrees north.</param>
    /// <param name="longitude">Degrees east.</param>
    public static Sun At(DateTimeOffset time, double latitude, double longitude)
    {
        var days = (time - new DateTimeOffset(2000, 1, 1, 12, 0, 0, TimeSpan.Zero)).TotalDays;
        var (anomaly, tilt) = (double.DegreesToRadians(357.529 + 0.98560028 * days), double.DegreesToRadians(23.437));
        var ecliptic = double.DegreesToRadians(280.459 + 0.98564736 * days + 1.915 * Math.Sin(anomaly) + 0.020 * Math.Sin(2 * anomaly));
        var declination = Math.Asin(Math.Sin(tilt) * Math.Sin(ecliptic));
        var hourAngle = double.DegreesToRadians(280.46062 + 360.98564737 * days + longitude) - Math.Atan2(Math.Cos(tilt) * Math.Sin(ecliptic), Math.Cos(ecliptic));
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(latitude));
        return new(
            Math.Asin(Math.Clamp(sin * Math.Sin(declination) + cos * Math.Cos(declination) * Math.Cos(hourAngle), -1, 1)),
            Math.PI + Math.Atan2(Math.Sin(hourAngle), Math.Cos(hourAngle) * sin - Math.Tan(declination) * cos));
    }

    /// <summary>Irradiance on a vertical wall: direct, from half the sky, and from the ground (Ha 2020, equations 1 to 4).</summary>
    /// <param name="facing">The bearing of the wall's outward normal, degrees.</param>
    public double OnWall(double facing, double directNormal, double diffuseHorizontal, double albedo)
    {
        var beam = Altitude > 0 ? directNormal : 0;
        var direct = Math.Max(0, beam * Math.Cos(Altitude) * Math.Cos(Bearing - double.DegreesToRadians(facing)));
        return direct + diffuseHorizontal / 2 + albedo / 2 * (diffuseHorizontal + beam * Math.Sin(Altitude));
    }
}
