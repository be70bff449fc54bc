using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Tests.Physics;

public class FiniteElementWallTests
{
    [Fact]
    public void A_settled_wall_passes_the_steady_flux()
    {
        var wall = new FiniteElementWall([Layer.Film(0.13), Layer.Of(0.2, 0.8, 1.5e6), Layer.Of(0.1, 0.04, 3e4)], 8, 60);
        wall.Settle(20, 0);

        var (interior, exterior) = wall.Advance(20, 0);

        Assert.Equal(20 / 2.88, interior, 1e-9);
        Assert.Equal(20 / 2.88, exterior, 1e-9);
        Assert.Equal(20 - 0.13 * 20 / 2.88, wall.TemperatureAfter(0), 1e-9);
    }

    // Carslaw and Jaeger's series for a slab with one face ramped and the other held.
    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(24)]
    public void A_ramp_gives_the_analytic_fluxes(int hours)
    {
        const double resistance = 0.4, capacity = 3e5, rate = 1e-4, step = 10;
        var wall = new FiniteElementWall([new Layer(resistance, capacity)], 80, step);
        wall.Settle(0, 0);
        var flux = (Interior: 0.0, Exterior: 0.0);
        for (var i = 1; i <= hours * 3600 / step; i++)
            flux = wall.Advance(rate * i * step, 0);

        var time = hours * 3600 - step / 2;
        double Series(int sign) => Enumerable.Range(1, 200)
            .Sum(n => Math.Pow(sign, n) * 2 / Math.Pow(n * Math.PI, 2) * Math.Exp(-Math.Pow(n * Math.PI, 2) * time / (resistance * capacity)));
        Assert.Equal(rate * (time / resistance + capacity * (1.0 / 3 - Series(1))), flux.Interior, 0.005);
        Assert.Equal(rate * (time / resistance + capacity * (-1.0 / 6 - Series(-1))), flux.Exterior, 0.005);
    }
}
