using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Tempering;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>
/// The meta-model's posterior over the normal scores of a widened guide. Tempering then starts where the meta-model was trained, and
/// not from the whole prior. The guide's density is divided out, so it has no part in the result.
/// </summary>
internal sealed class GuidedLikelihood(MetaModel model, WallSolver solver, Gaussian guide) : ILaneLikelihood
{
    private const double Widening = 1.2;

    private readonly Lanes[] wall = new Lanes[guide.Dimension];

    public int Dimension => guide.Dimension;

    public int CurvedDimension => Dimension;

    /// <summary>From the guide's scores to the prior's.</summary>
    public static double[] ToWall(Gaussian guide, IEnumerable<double> scores)
    {
        double[] point = [.. scores];
        Cholesky.Multiply(guide.Factor, point);
        return [.. point.Select((offset, i) => guide.Mean[i] + Widening * offset)];
    }

    public Lanes LogLikelihood(ReadOnlySpan<Lanes> scores)
    {
        for (var i = 0; i < Dimension; i++)
            wall[i] = MulAdd(Widening, Dot(guide.Factor.Slice(i * Dimension, i + 1), scores[..(i + 1)]), All(guide.Mean[i]));
        return model.LogLikelihood(solver, wall) + 0.5 * (SumOfSquares(scores) - SumOfSquares(wall));
    }
}
