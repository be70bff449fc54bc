using System.Numerics;
using CsCheck;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;
using Wallflux.Tests.Support;

namespace Wallflux.Domain.Tests.Physics;

public class FilterBankTests
{
    private static readonly Gen<Layer[]> Walls = Gen.Select(Gen.Double[-4.5, -1.2], Gen.Double[-3.7, 1], Gen.Double[10, 14.7])
        .Select((thickness, conductivity, capacity) => Layer.Of(Math.Exp(thickness), Math.Exp(conductivity), Math.Exp(capacity)))
        .Array[1, 5]
        .Where(layers => layers.Sum(layer => layer.Resistance) * layers.Sum(layer => layer.Capacity) < 4e6);

    [Fact]
    public void Any_wall_gives_the_flux_that_finite_elements_give() => Assert.All(
        Enumerable.Range(1, 25).Select(seed => Walls.Generate(new PCG(1, (ulong)seed), null, out _)),
        layers =>
        {
            var weather = SimulatedWalls.Winter(layers);
            var response = new FilterResponse(layers, weather.Inside, weather.Outside, Step: 600, Count: 288, Block: 6);
            Assert.InRange(FilterResponse.RelativeError(response.ByFilters(), response.ByElements(160, 20)), 0, 0.004);
        });

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(24)]
    [InlineData(240)]
    public void Real_samples_give_a_slabs_analytic_admittance_at_any_period(double hours)
    {
        const double resistance = 0.5, capacity = 4e5;
        var bank = new FilterBank(900);
        var values = Enumerable.Range(0, bank.Terms).Select(node =>
        {
            var slab = LaneQuadrupole.Film(Lanes.Zero);
            slab.Append(LaneMath.All(resistance), LaneMath.All(Math.Sqrt(bank.Node(node) * resistance * capacity)));
            return slab.InnerAdmittance;
        }).ToArray();
        bank.Fit(values);

        var s = new Complex(0, Math.Tau / (hours * 3600));
        var fitted = Enumerable.Range(1, bank.Count).Aggregate((Complex)values[0][0], (sum, k) => sum + values[k][0] * s / (s + bank.Node(k)));
        var depth = Complex.Sqrt(s * resistance * capacity);
        Assert.InRange((fitted / (depth / resistance / Complex.Tanh(depth)) - 1).Magnitude, 0, hours > 1 ? 1e-3 : 3e-3);
    }

    [Fact]
    public void The_lane_exponential_matches_the_scalar_one()
    {
        var random = new RandomStream(1);
        foreach (var x in Enumerable.Range(0, 5000).Select(_ => random.Uniform(-100, 100)))
            Assert.InRange(LaneMath.Exp(LaneMath.All(x))[3] / Math.Exp(x) - 1, -1e-15, 1e-15);
    }

    [Fact]
    public void A_thick_slabs_daily_response_follows_the_semi_infinite_solution()
    {
        const double thickness = 1.2, conductivity = 1, capacity = 2e6, frequency = Math.Tau / 86400;
        var depths = thickness / Math.Sqrt(2 * conductivity / (capacity * frequency));

        var day = DailyResponse.Of([Layer.Of(thickness, conductivity, capacity)]);

        Assert.Equal(2 * Math.Sqrt(2) * depths * Math.Exp(-depths), day.DecrementFactor, 1e-8);
        Assert.Equal((depths - Math.PI / 4) / frequency / 3600, day.TimeShiftHours, 1e-5);
        Assert.Equal(1, day.InnerArealCapacity / Math.Sqrt(conductivity * capacity / frequency), 1e-3);
    }
}
