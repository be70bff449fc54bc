using System.Runtime.CompilerServices;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Physics;

/// <summary>
/// What sideways flow under a heated patch adds to the one-dimensional flux at each plate. Both additions are transfer functions
/// driven by the rise of the inner surface's temperature since the heating began, and depend only weakly on the films.
/// </summary>
/// <param name="outsideIsAir">Whether the one-dimensional model is driven by the outside air's temperature, not the surface's.</param>
internal sealed class LateralFlow(PatchCentre centre, FilterBank bank, bool outsideIsAir)
{
    /// <summary>Writes the values at the bank's nodes, ready for <see cref="FilterBank.Fit"/>.</summary>
    /// <param name="layers">With their thicknesses.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sample(ReadOnlySpan<LaneLayer> layers, Lanes interiorFilm, Lanes exteriorFilm, Span<Lanes> inner, Span<Lanes> outer)
    {
        var (film, wavenumbers, weights) = (Lanes.One / interiorFilm, centre.WavenumbersSquared, centre.Weights);
        for (var node = 0; node < bank.Terms; node++)
        {
            // For a unit of heating: the inner surface's rise, and the flux leaving the outer one.
            Lanes rise = default, leaving = default;
            LaneQuadrupole flat = default;
            for (var j = 0; j < wavenumbers.Length; j++)
            {
                var wall = LaneQuadrupole.Film(Lanes.Zero);
                foreach (ref readonly var layer in layers)
                    wall.Append(layer.Resistance, Sqrt(MulAdd(bank.Node(node), layer.RootTime * layer.RootTime, wavenumbers[j] * layer.Thickness * layer.Thickness)));
                if (j == 0)
                    flat = wall;
                wall.AppendFilm(exteriorFilm);
                var share = All(weights[j]) / MulAdd(film, wall.B, wall.D);
                (rise, leaving) = (MulAdd(share, wall.B, rise), MulAdd(share, wall.Scale, leaving));
            }

            if (outsideIsAir)
                flat.AppendFilm(exteriorFilm);
            var outerRise = outsideIsAir ? Lanes.Zero : exteriorFilm * leaving / rise;
            inner[node] = Lanes.One / rise - film - flat.InnerAdmittance + flat.Transmittance * outerRise;
            outer[node] = leaving / rise - flat.Transmittance + flat.OuterAdmittance * outerRise;
        }
    }
}
