using System.Numerics;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>Likelihood times prior, over the circuit's coordinates and, with correlated noise, one correlation time for each plate.</summary>
internal sealed class LumpedPosterior(LumpedSeries series, CircuitPrior prior) : ILogDensity
{
    private static readonly Prior CorrelationSeconds = Prior.LogNormal(3 * 3600, 1);
    private readonly CircuitLanes lanes = new(series, prior.Masses);

    public int Dimension { get; } = prior.Dimension + (series.Noise == LumpedNoise.Correlated ? series.Plates.Length : 0);

    public int ResidualCount => prior.Dimension + series.Plates.Sum(plate => plate.Blocks);

    public void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        for (var first = 0; first < values.Length; first += Vector<double>.Count)
            EvaluateLanes(points[(first * Dimension)..], values.Slice(first, Math.Min(Vector<double>.Count, values.Length - first)));
    }

    /// <summary>The posterior under the published noise, as a least-squares problem in the circuit's coordinates.</summary>
    public void Residuals(ReadOnlySpan<double> point, Span<double> residuals)
    {
        lanes.March(prior.CircuitAt(point, residuals));
        var next = prior.Dimension;
        foreach (var plate in series.Plates)
        {
            var weight = 1 / plate.PublishedNoise;
            foreach (var residual in lanes.Residuals(plate))
                residuals[next++] = residual[0] * weight;
        }
    }

    private void EvaluateLanes(ReadOnlySpan<double> points, Span<double> values)
    {
        Span<double> scores = stackalloc double[Dimension];
        for (var lane = 0; lane < values.Length; lane++)
        {
            var point = points.Slice(lane * Dimension, Dimension);
            point.CopyTo(scores);
            lanes.Load(lane, prior.CircuitAt(point, scores));
            values[lane] = Prior.LogDensity(scores);
        }

        lanes.March();
        for (var i = 0; i < series.Plates.Length; i++)
        {
            var plate = series.Plates[i];
            var (squares, inner, lagged) = plate.Sums(lanes.Residuals(plate));
            for (var lane = 0; lane < values.Length; lane++)
            {
                values[lane] += series.Noise == LumpedNoise.Published
                    ? plate.PublishedLogLikelihood(squares[lane])
                    : plate.CorrelatedLogLikelihood(
                        squares[lane], inner[lane], lagged[lane], CorrelationSeconds.ValueAt(points[lane * Dimension + prior.Dimension + i]));
            }
        }
    }
}
