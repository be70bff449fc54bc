using System.Numerics;

namespace Wallflux.Domain.Physics;

/// <summary>ISO 13786's dynamic characteristics for a period of one day.</summary>
/// <param name="DecrementFactor">The periodic transmittance over the steady one.</param>
/// <param name="TimeShiftHours">The lag of the inner flux behind the outside temperature. It is not wrapped at 24 h.</param>
/// <param name="InnerArealCapacity">J/m2K.</param>
internal readonly record struct DailyResponse(double DecrementFactor, double TimeShiftHours, double InnerArealCapacity)
{
    /// <param name="layers">Inside first, with the surface films.</param>
    public static DailyResponse Of(ReadOnlySpan<Layer> layers)
    {
        const double frequency = Math.Tau / 86400;
        var wall = Quadrupole.Of(layers, new Complex(0, frequency));
        var resistance = 0.0;
        foreach (var layer in layers)
            resistance += layer.Resistance;

        // The scaled B turns by less than a full circle, most of it forward.
        var turn = wall.B.Phase < -Math.PI / 2 ? wall.B.Phase + Math.Tau : wall.B.Phase;
        return new(
            wall.Transmittance.Magnitude * resistance,
            (wall.Depth.Imaginary + turn) / frequency / 3600,
            (wall.InnerAdmittance - wall.Transmittance).Magnitude / frequency);
    }
}
