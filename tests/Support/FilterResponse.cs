using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;

namespace Wallflux.Tests.Support;

/// <summary>A known wall's inner flux by the filter bank and by finite elements, both from a steady start under the same interval means.</summary>
internal sealed record FilterResponse(Layer[] Layers, Func<double, double> Inside, Func<double, double> Outside, double Step, int Count, int Block)
{
    public double[] ByFilters()
    {
        var bank = new FilterBank(Block * Step / 4);
        var (own, across) = (new Lanes[bank.Terms], new Lanes[bank.Terms]);
        for (var node = 0; node < bank.Terms; node++)
        {
            var wall = LaneQuadrupole.Film(Lanes.Zero);
            foreach (var layer in Layers)
                wall.Append(LaneMath.All(layer.Resistance), LaneMath.All(Math.Sqrt(bank.Node(node) * layer.Resistance * layer.Capacity)));
            (own[node], across[node]) = (wall.InnerAdmittance, wall.Transmittance);
        }

        bank.Fit(own);
        bank.Fit(across);
        IEnumerable<double> Response(Func<double, double> input, Lanes[] coefficients) => FilteredSeries
            .Means(bank, Means(input), Step, [.. Enumerable.Repeat(input(0), bank.Count)], [.. Enumerable.Range(0, Count / Block).Select(i => (i * Block, (i + 1) * Block))])
            .Select(row => LaneMath.Dot(row, coefficients)[0]);
        return [.. Response(Inside, own).Zip(Response(Outside, across), (a, b) => a - b)];
    }

    public double[] ByElements(int elementsPerLayer, int substeps) => March(elementsPerLayer, substeps, Sample(substeps));

    public (double Inside, double Outside)[] Sample(int substeps) =>
        [.. Enumerable.Range(0, Count * substeps + 1).Select(i => (Inside(i * Step / substeps), Outside(i * Step / substeps)))];

    public double[] March(int elementsPerLayer, int substeps, (double Inside, double Outside)[] temperatures)
    {
        var (wall, flux) = (new FiniteElementWall(Layers, elementsPerLayer, Step / substeps), new double[Count / Block]);
        wall.Settle(temperatures[0].Inside, temperatures[0].Outside);
        for (var i = 0; i < flux.Length * Block * substeps; i++)
            flux[i / (Block * substeps)] += wall.Advance(temperatures[i + 1].Inside, temperatures[i + 1].Outside).Interior / (Block * substeps);
        return flux;
    }

    /// <summary>The largest difference over the root mean square flux. The end blocks are left out, as the method leaves out the end samples.</summary>
    public static double RelativeError(double[] flux, double[] reference) =>
        flux.Zip(reference, (a, b) => Math.Abs(a - b)).Skip(1).SkipLast(1).Max() / Math.Sqrt(reference.Average(q => q * q));

    private double[] Means(Func<double, double> input) =>
        [.. Enumerable.Range(0, Count).Select(i => (input(i * Step) + 4 * input((i + 0.5) * Step) + input((i + 1) * Step)) / 6)];
}
