using Wallflux.Domain.Methods.MultiFidelity;
using Wallflux.Domain.Physics;
using Wallflux.Tests.Support;

namespace Wallflux.Domain.Tests.MultiFidelity;

public class LevelTests
{
    private static readonly LaneLayer[] Wall = [.. SimulatedWalls.Insulated.Select(LaneLayer.Of)];

    [Fact]
    public void One_mass_has_the_admittance_of_its_circuit()
    {
        const double r = 2, c = 5e4, s = 1e-4;
        var network = RcNetwork.At([LaneLayer.Of(new(r, c))], s);
        Assert.Equal(1 / (r / 2 + 1 / (s * c + 2 / r)), network.InnerAdmittance[0], 1e-12);
        Assert.Equal(1 / (r + s * c * r * r / 4), network.Transmittance[0], 1e-12);
    }

    [Fact]
    public void A_finely_sliced_network_is_the_continuous_wall()
    {
        LaneLayer[] slices = [.. SimulatedWalls.Insulated.SelectMany(layer => Enumerable.Repeat(LaneLayer.Of(new(layer.Resistance / 200, layer.Capacity / 200)), 200))];
        Assert.Equal(1, RcNetwork.At(slices, 1e-4).Transmittance[0] / Quadrupole.Of(SimulatedWalls.Insulated, 1e-4).Transmittance.Real, 1e-3);
    }

    [Theory]
    [InlineData(9, -4)]
    [InlineData(9, double.NaN)]
    public void The_polynomial_profile_opens_on_the_measured_fluxes_and_fades(double innerFlux, double outerFlux)
    {
        var (bank, steady) = (new FilterBank(1), 20 / SimulatedWalls.ResistanceOf(SimulatedWalls.Insulated));
        Lanes[] inner = new Lanes[bank.Terms], outer = new Lanes[bank.Terms];
        new PolynomialProfile(20, innerFlux, outerFlux).Sample(Wall, bank, inner, outer);

        // The fastest node gives the first instant, and the slowest the far future.
        Assert.Equal(innerFlux, steady + inner[^1][0], 0.01);
        Assert.InRange(Math.Abs(inner[1][0]), 0, 0.1 * Math.Abs(innerFlux - steady));
        if (!double.IsNaN(outerFlux))
            Assert.Equal(outerFlux, steady + outer[^1][0], 0.5);
    }
}
