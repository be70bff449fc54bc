using System.Runtime.CompilerServices;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.Priors;

/// <summary>A log-normal prior. It has no hard edge, so a wall outside the expected range is improbable but never impossible.</summary>
/// <param name="Centre">The mean of the logarithm.</param>
/// <param name="Spread">Its standard deviation.</param>
internal readonly record struct LogRange(double Centre, double Spread)
{
    public double Median => Math.Exp(Centre);

    /// <summary>With 95 % of its weight between two values.</summary>
    public static LogRange Between(double low, double high) => new(Math.Log(low * high) / 2, Math.Log(high / low) / (2 * ResistanceEstimate.Z95));

    public static LogRange Around(double median, double spread) => new(Math.Log(median), spread);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes At(Lanes score) => Exp(MulAdd(Spread, score, All(Centre)));
}

/// <summary>Hands out a point's coordinates in turn, so that no part of a model needs to know where its own lie.</summary>
internal ref struct ScoreReader(ReadOnlySpan<Lanes> scores)
{
    private readonly ReadOnlySpan<Lanes> scores = scores;

    public int Taken { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Next() => scores[Taken++];
}
