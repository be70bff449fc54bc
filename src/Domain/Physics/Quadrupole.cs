using System.Numerics;

namespace Wallflux.Domain.Physics;

/// <summary>
/// The matrix [A B; C D] that takes the outer temperature and flux to the inner ones, at a complex Laplace variable.
/// The entries are multiplied by exp(-Depth), where Depth sums the layers' gamma e, so that nothing overflows.
/// </summary>
internal readonly record struct Quadrupole(Complex A, Complex B, Complex C, Complex D, Complex Depth)
{
    /// <summary>Flux in at the inner face for a unit temperature there.</summary>
    public Complex InnerAdmittance => D / B;

    /// <summary>Flux at one face for a unit temperature at the other.</summary>
    public Complex Transmittance => Complex.Exp(-Depth) / B;

    public Complex OuterAdmittance => A / B;

    /// <param name="layers">Inside first.</param>
    /// <param name="wavenumberSquared">Of a pattern along the wall, 1/m2; zero for one-dimensional flow.</param>
    public static Quadrupole Of(ReadOnlySpan<Layer> layers, Complex s, double wavenumberSquared = 0)
    {
        var (a, b, c, d, total) = (Complex.One, Complex.Zero, Complex.Zero, Complex.One, Complex.Zero);
        foreach (var layer in layers)
        {
            var squared = s * layer.Resistance * layer.Capacity + wavenumberSquared * layer.Thickness * layer.Thickness;
            var depth = Complex.Sqrt(squared);
            var cosh = (1 + Complex.Exp(-2 * depth)) / 2;
            var sinhOverDepth = depth.Magnitude < 0.01 ? Complex.Exp(-depth) * (1 + squared / 6 + squared * squared / 120) : (1 - cosh) / depth;
            var (series, shunt) = (layer.Resistance * sinhOverDepth, layer.Resistance > 0 ? squared * sinhOverDepth / layer.Resistance : s * layer.Capacity);
            (a, b, c, d, total) = (a * cosh + b * shunt, a * series + b * cosh, c * cosh + d * shunt, c * series + d * cosh, total + depth);
        }

        return new(a, b, c, d, total);
    }
}
