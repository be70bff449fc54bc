using Wallflux.Domain.Physics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>
/// Nasser's initial profile (8): straight in the inner layers, parabolic in the outer two, and matching the first temperatures and fluxes.
/// It is the steady state under an even heat source in each of those two layers, so its effect is that of switching the sources off.
/// </summary>
/// <param name="Difference">Inner less outer surface temperature when the record begins, K.</param>
/// <param name="InnerFlux">NaN where it was not logged before the heating; the steady flux stands in.</param>
/// <param name="OuterFlux">NaN without an outer plate; the last layer's profile is then straight.</param>
internal sealed record PolynomialProfile(double Difference, double InnerFlux, double OuterFlux)
{
    /// <summary>At the bank's nodes, the transfer functions from a unit step at the record's start to the departure from the stationary start.</summary>
    public void Sample(ReadOnlySpan<LaneLayer> layers, FilterBank bank, Span<Lanes> inner, Span<Lanes> outer)
    {
        Span<Lanes> sources = stackalloc Lanes[layers.Length], inward = stackalloc Lanes[layers.Length], outward = stackalloc Lanes[layers.Length];
        for (var node = 0; node < bank.Terms; node++)
        {
            Shares(layers, bank.Node(node), inward, toInside: true);
            Shares(layers, bank.Node(node), outward, toInside: false);
            if (node == 0)
                Sources(layers, inward, sources);
            (inner[node], outer[node]) = (Lanes.Zero, Lanes.Zero);
            for (var k = 0; k < layers.Length; k++)
                (inner[node], outer[node]) = (inner[node] + sources[k] * inward[k], outer[node] - sources[k] * outward[k]);
        }

        for (var node = bank.Terms - 1; node >= 0; node--)
            (inner[node], outer[node]) = (inner[node] - inner[0], outer[node] - outer[0]);
    }

    // By reciprocity, the share of a layer's source that leaves through a face is the layer's mean temperature for a unit one at that face.
    private static void Shares(ReadOnlySpan<LaneLayer> layers, double s, Span<Lanes> shares, bool toInside)
    {
        var impedance = Lanes.Zero;
        shares.Clear();
        for (var i = 0; i < layers.Length; i++)
        {
            var k = toInside ? layers.Length - 1 - i : i;
            var (slab, depth) = (LaneQuadrupole.Film(Lanes.Zero), Max(Math.Sqrt(s) * layers[k].RootTime, 1e-5));
            slab.Append(layers[k].Resistance, depth);
            var near = MulAdd(slab.A, impedance, slab.B);
            var passed = slab.Scale * impedance / near;
            foreach (ref var share in shares)
                share *= passed;
            shares[k] = (Lanes.One + passed) * (Lanes.One - slab.Scale) / ((Lanes.One + slab.Scale) * depth);
            impedance = near / MulAdd(slab.C, impedance, slab.D);
        }
    }

    private void Sources(ReadOnlySpan<LaneLayer> layers, ReadOnlySpan<Lanes> inward, Span<Lanes> sources)
    {
        var resistance = Lanes.Zero;
        foreach (ref readonly var layer in layers)
            resistance += layer.Resistance;
        var steady = All(Difference) / resistance;
        var entering = double.IsNaN(InnerFlux) ? steady : All(InnerFlux);
        var support = Math.Max(layers.Length - 2, 0);
        if (layers.Length > 1 && !double.IsNaN(OuterFlux))
            sources[^1] = ((All(OuterFlux) - entering) * inward[support] - (steady - entering)) / (inward[support] - inward[^1]);
        sources[support] = (steady - entering - sources[^1] * inward[^1]) / inward[support];
    }
}
