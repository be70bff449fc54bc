using System.Numerics;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;
using Wallflux.Tests.Support;

namespace Wallflux.Domain.Tests.Physics;

public class PatchCentreTests
{
    [Theory]
    [InlineData(0.6, 24)]
    [InlineData(0.6, 1)]
    [InlineData(0.15, 6)]
    public void A_disc_on_a_semi_infinite_solid_gives_the_analytic_rise(double diameter, double hours)
    {
        const double conductivity = 1.2, capacity = 1.8e6;
        var k = Complex.Sqrt(new Complex(0, Math.Tau / (hours * 3600)) * capacity / conductivity);

        var rise = new PatchCentre(PatchShape.Disc, diameter).Of(alphaSquared => 1 / (conductivity * Complex.Sqrt(alphaSquared + k * k)));

        Assert.InRange((rise / ((1 - Complex.Exp(-k * diameter / 2)) / (conductivity * k)) - 1).Magnitude, 0, 1e-3);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 2e-5)]
    [InlineData(true, 0)]
    [InlineData(true, 2e-5)]
    public void A_square_gives_the_flux_of_a_long_cosine_series(bool insulated, double s)
    {
        const double side = 0.6, wallSide = 4;
        Layer[] layers = [.. insulated ? SimulatedWalls.Insulated : SimulatedWalls.Brick, Layer.Film(0.04)];
        Complex Flux(double alphaSquared)
        {
            var admittance = Quadrupole.Of(layers, s, alphaSquared).InnerAdmittance;
            return admittance / (admittance + 7.7);
        }

        // A smooth cut-off tames the series' ringing at the patch's edge.
        var terms = Enumerable.Range(0, 400)
            .Select(n => (Alpha: Math.Tau * n / wallSide, Weight: (n == 0 ? side / wallSide : 2 * Math.Sin(Math.PI * n * side / wallSide) / (Math.PI * n)) * Math.Exp(-Math.Pow(n / 220.0, 4))))
            .ToArray();
        var series = terms.Sum(x => terms.Sum(y => x.Weight * y.Weight * Flux(x.Alpha * x.Alpha + y.Alpha * y.Alpha).Real));

        Assert.Equal(1, new PatchCentre(PatchShape.Square, side).Of(Flux).Real / series, 1e-3);
    }
}
