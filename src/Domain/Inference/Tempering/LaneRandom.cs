using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference.Tempering;

/// <summary>Eight xoshiro256+ generators side by side.</summary>
internal sealed class LaneRandom(RandomStream seeds)
{
    private Vector512<ulong> s0 = Seed(seeds), s1 = Seed(seeds), s2 = Seed(seeds), s3 = Seed(seeds);

    /// <summary>On (0, 1), both ends excluded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Uniform()
    {
        var (bits, shifted) = (s0 + s3, s1 << 17);
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 45) | (s3 >>> 19);
        return ((bits >>> 12) | Lanes.One.AsUInt64()).AsDouble() - All(1 - 1.0 / (1UL << 53));
    }

    /// <summary>Standard normals, by Box and Muller's method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<Lanes> values)
    {
        for (var i = 0; i < values.Length; i += 2)
        {
            var radius = Sqrt(-2 * Log(Uniform()));
            var (sine, cosine) = Vector512.SinCos(Math.Tau * Uniform());
            values[i] = radius * cosine;
            if (i + 1 < values.Length)
                values[i + 1] = radius * sine;
        }
    }

    /// <summary>Chi-squared with an even number of degrees of freedom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes ChiSquared(int degrees)
    {
        var product = Lanes.One;
        for (var i = 0; i < degrees; i += 2)
            product *= Uniform();
        return -2 * Log(product);
    }

    private static Vector512<ulong> Seed(RandomStream seeds) => Vector512.Create([.. Enumerable.Range(0, Width).Select(_ => seeds.NextBits())]);
}
