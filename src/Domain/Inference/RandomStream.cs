using System.Numerics;

namespace Wallflux.Domain.Inference;

/// <summary>
/// xoshiro256++ (Blackman and Vigna 2021), seeded through SplitMix64. System.Random is not used because its sequence may change
/// between runtimes, and stored seeds must keep giving the same draws. Not thread-safe: give each chain its own <see cref="Fork"/>.
/// </summary>
internal sealed class RandomStream
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private readonly ulong key;
    private ulong s0, s1, s2, s3;
    private double spareNormal = double.NaN;

    public RandomStream(long seed)
    {
        key = (ulong)seed;
        (s0, s1, s2, s3) = (SplitMix(key, 1), SplitMix(key, 2), SplitMix(key, 3), SplitMix(key, 4));
    }

    /// <summary>An independent stream that depends on the seed and <paramref name="index"/> only, not on what has been drawn.</summary>
    public RandomStream Fork(long index) => new((long)SplitMix(SplitMix(key, 5), (ulong)index));

    public ulong NextBits()
    {
        var result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        var shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform on (0, 1), both ends excluded.</summary>
    public double Uniform() => ((NextBits() >> 12) + 0.5) * (1.0 / (1UL << 52));

    public double Uniform(double lower, double upper) => lower + (upper - lower) * Uniform();

    /// <summary>Uniform on 0 to <paramref name="count"/> - 1.</summary>
    public int Index(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Standard normal, by Marsaglia's polar method.</summary>
    public double Normal()
    {
        if (!double.IsNaN(spareNormal))
        {
            (var spare, spareNormal) = (spareNormal, double.NaN);
            return spare;
        }

        double u, v, radius;
        do
        {
            (u, v) = (2 * Uniform() - 1, 2 * Uniform() - 1);
            radius = u * u + v * v;
        }
        while (radius >= 1);
        var scale = Math.Sqrt(-2 * Math.Log(radius) / radius);
        spareNormal = v * scale;
        return u * scale;
    }

    private static ulong SplitMix(ulong seed, ulong position)
    {
        var z = seed + position * GoldenGamma;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
