using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference.Tempering;

/// <summary>
/// Moves eight points by Metropolis steps. Proposals are Crank-Nicolson steps about a Student t in the map's coordinates
/// (Grumitt, Karamanis and Seljak 2024), so directions in which the target already looks normal cost nothing.
/// </summary>
internal sealed class LaneWalker(ILaneLikelihood likelihood)
{
    private const double TargetAcceptance = 0.27;

    private readonly LaneBuffer scratch = new(4 * likelihood.Dimension + TransportMap.FeatureCountFor(likelihood.Dimension, likelihood.CurvedDimension));

    // Chosen so that the sum with the dimension is even.
    private readonly int degrees = 10 + likelihood.Dimension % 2;

    public ILaneLikelihood Likelihood => likelihood;

    /// <summary>The step size, from 0 to 1, that should bring the acceptance rate nearer its best.</summary>
    public static double Retune(double stepSize, double acceptance) => Math.Clamp(stepSize * Math.Exp(2.2 * (acceptance - TargetAcceptance)), 0.01, 1);

    /// <param name="power">Of the likelihood.</param>
    /// <returns>The share of proposals accepted.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Move(Span<Lanes> scores, ref Lanes logLikelihood, TransportMap map, double power, double stepSize, int steps, LaneRandom random)
    {
        var size = scores.Length;
        Span<Lanes> all = scratch.Span, normal = all[..size], proposedNormal = all.Slice(size, size), proposed = all.Slice(2 * size, size);
        Span<Lanes> current = all.Slice(3 * size, size), features = all[(4 * size)..];
        scores.CopyTo(current);
        map.ToNormal(current, normal, features);
        var (radius, accepted, fit) = (SumOfSquares(normal), Lanes.Zero, logLikelihood);
        var weight = LogWeight(power * fit, current, radius);
        for (var step = 0; step < steps; step++)
        {
            Propose(normal, radius, stepSize, proposedNormal, random);
            map.ToScores(proposedNormal, proposed, features);
            var (proposedFit, proposedRadius) = (likelihood.LogLikelihood(proposed), SumOfSquares(proposedNormal));
            var proposedWeight = LogWeight(power * proposedFit, proposed, proposedRadius);
            var accept = Vector512.GreaterThan(proposedWeight - weight, Log(random.Uniform()));
            for (var i = 0; i < size; i++)
            {
                normal[i] = Vector512.ConditionalSelect(accept, proposedNormal[i], normal[i]);
                current[i] = Vector512.ConditionalSelect(accept, proposed[i], current[i]);
            }

            radius = Vector512.ConditionalSelect(accept, proposedRadius, radius);
            weight = Vector512.ConditionalSelect(accept, proposedWeight, weight);
            fit = Vector512.ConditionalSelect(accept, proposedFit, fit);
            accepted += accept & Lanes.One;
        }

        current.CopyTo(scores);
        logLikelihood = fit;
        return Vector512.Sum(accepted) / (steps * Width);
    }

    // A spread of sizes lets a point in a narrow corner move, and one in the open move far.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose(ReadOnlySpan<Lanes> normal, Lanes radius, double stepSize, Span<Lanes> proposed, LaneRandom random)
    {
        var share = Exp(-2 * random.Uniform());
        var size = Vector512.MinNative(stepSize * Exp(MulAdd(2, random.Uniform(), All(-1.2))) / Sqrt(share), Lanes.One);
        var keep = Sqrt(Lanes.One - size * size);
        var scale = size * Sqrt((All(degrees) + radius) / random.ChiSquared(degrees + normal.Length));
        random.FillNormal(proposed);
        for (var i = 0; i < normal.Length; i++)
            proposed[i] = Vector512.ConditionalSelect(Vector512.LessThan(random.Uniform(), share), MulAdd(keep, normal[i], scale * proposed[i]), normal[i]);
    }

    // The target over the Student t, which the proposal leaves unchanged.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes LogWeight(Lanes temperedFit, ReadOnlySpan<Lanes> scores, Lanes radius) =>
        temperedFit - 0.5 * SumOfSquares(scores) + 0.5 * (degrees + scores.Length) * Log(All(degrees) + radius);
}
