using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Wallflux.Domain.Inference;

/// <summary>Short names for arithmetic on eight values at once, so that formulas read as they do on paper.</summary>
internal static class LaneMath
{
    public const int Width = 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes All(double value) => Vector512.Create(value);

    /// <summary>a b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes MulAdd(Lanes a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes MulAdd(double a, Lanes b, Lanes c) => Vector512.MultiplyAddEstimate(Vector512.Create(a), b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Sqrt(Lanes x) => Vector512.Sqrt(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Max(Lanes x, double least) => Vector512.MaxNative(x, Vector512.Create(least));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Log(Lanes x) => Vector512.Log(x);

    /// <summary>
    /// Good to the last digit or two, and saturating beyond 100 either way. Unlike the library's it has no branch and is
    /// inlined, so that neighbouring calls overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Exp(Lanes x)
    {
        // Adding 1.5 x 2^52 rounds to an integer and leaves it in the low bits.
        const double rounder = 6755399441055744.0, ln2High = 0.6931471803691238, ln2Low = 1.9082149292705877e-10;
        x = Vector512.MinNative(Max(x, -100), All(100));
        var shifted = MulAdd(1 / 0.6931471805599453, x, All(rounder));
        var twos = shifted - All(rounder);
        var r = MulAdd(-ln2Low, twos, MulAdd(-ln2High, twos, x));
        var square = r * r;
        var even = MulAdd(MulAdd(MulAdd(1.0 / 479001600, square, All(1.0 / 3628800)), square, All(1.0 / 40320)), square, All(1.0 / 720));
        var odd = MulAdd(MulAdd(1.0 / 39916800, square, All(1.0 / 362880)), square, All(1.0 / 5040));
        even = MulAdd(MulAdd(MulAdd(even, square, All(1.0 / 24)), square, All(0.5)), square, Lanes.One);
        odd = MulAdd(MulAdd(MulAdd(odd, square, All(1.0 / 120)), square, All(1.0 / 6)), square, Lanes.One);
        return (MulAdd(odd, r, even).AsInt64() + (shifted.AsInt64() << 52)).AsDouble();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Dot(ReadOnlySpan<double> weights, ReadOnlySpan<Lanes> values)
    {
        // Two sums, so that each addition need not wait for the last.
        var (even, odd, i) = (Lanes.Zero, Lanes.Zero, 0);
        values = values[..weights.Length];
        for (; i + 1 < weights.Length; i += 2)
        {
            even = MulAdd(weights[i], values[i], even);
            odd = MulAdd(weights[i + 1], values[i + 1], odd);
        }

        return i < weights.Length ? MulAdd(weights[i], values[i], even + odd) : even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes SumOfSquares(ReadOnlySpan<Lanes> values)
    {
        var sum = Lanes.Zero;
        foreach (var value in values)
            sum = MulAdd(value, value, sum);
        return sum;
    }
}
