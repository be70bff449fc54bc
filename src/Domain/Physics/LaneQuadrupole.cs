using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Physics;

/// <summary>The same layer of eight walls.</summary>
internal readonly struct LaneLayer(Lanes resistance, Lanes capacity, Lanes thickness)
{
    public Lanes Resistance { get; } = resistance;

    public Lanes Capacity { get; } = capacity;

    public Lanes Thickness { get; } = thickness;

    /// <summary>The root of the diffusion time RC.</summary>
    public Lanes RootTime { get; } = Sqrt(resistance * capacity);

    public Layer this[int lane] => new(Resistance[lane], Capacity[lane], Thickness[lane]);

    public static LaneLayer Of(Layer layer) => new(All(layer.Resistance), All(layer.Capacity), All(layer.Thickness));
}

/// <summary>
/// The matrix [A B; C D] that takes the outer temperature and flux to the inner ones, for eight walls at a real Laplace variable.
/// The entries are multiplied by <see cref="Scale"/>, the product of exp(-gamma e), so that nothing overflows.
/// </summary>
internal struct LaneQuadrupole
{
    public Lanes A, B, C, D, Scale;

    /// <summary>Flux in at the inner face for a unit temperature there.</summary>
    public readonly Lanes InnerAdmittance => D / B;

    /// <summary>Flux at one face for a unit temperature at the other.</summary>
    public readonly Lanes Transmittance => Scale / B;

    public readonly Lanes OuterAdmittance => A / B;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LaneQuadrupole Film(Lanes resistance) => new() { A = Lanes.One, B = resistance, D = Lanes.One, Scale = Lanes.One };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AppendFilm(Lanes resistance)
    {
        B = MulAdd(A, resistance, B);
        D = MulAdd(C, resistance, D);
    }

    /// <param name="depth">The layer's gamma e: the root of s R C, plus (alpha e)^2 under the root for a lateral wavenumber alpha.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(Lanes resistance, Lanes depth)
    {
        var decay = Exp(-depth);
        var (squared, depthSquared) = (decay * decay, depth * depth);
        var cosh = MulAdd(0.5, squared, All(0.5));

        // sinh(x) / (x R), by its series where the difference would cancel.
        var small = Vector512.LessThan(depth, All(0.01));
        var series = decay * MulAdd(MulAdd(1.0 / 120, depthSquared, All(1.0 / 6)), depthSquared, Lanes.One);
        var ratio = Vector512.ConditionalSelect(small, series, Lanes.One - cosh) / Vector512.ConditionalSelect(small, resistance, depth * resistance);
        var (b, c) = (ratio * resistance * resistance, ratio * depthSquared);
        var (a0, c0) = (A, C);
        A = MulAdd(a0, cosh, B * c);
        B = MulAdd(a0, b, B * cosh);
        C = MulAdd(c0, cosh, D * c);
        D = MulAdd(c0, b, D * cosh);
        Scale *= decay;
    }
}
