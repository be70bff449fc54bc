using System.Numerics.Tensors;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Layered.Likelihood;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Layered.Reporting;

/// <summary>The residuals and modelled series of the most probable wall in a structure's cloud.</summary>
internal sealed class BestFit
{
    private const int MostPoints = 1500;

    public BestFit(RecordDigest digest, StructureFit fit)
    {
        var cloud = fit.Cloud;
        var best = Enumerable.Range(0, cloud.Count).MaxBy(point => cloud.LogLikelihoods[point] - LaneMath.SumOfSquares(cloud[point / LaneMath.Width])[point % LaneMath.Width] / 2);
        var likelihood = fit.Likelihood;
        likelihood.LogLikelihood(cloud.Select([.. Enumerable.Repeat(best, LaneMath.Width)])[0]);
        var errors = likelihood.StateErrors();
        Residuals =
        [
            .. digest.Plates.Select((plate, p) => Describe(digest.Record, plate, FirstLane(likelihood.Residuals(plate, errors)), FirstLane(likelihood.Innovations(p, errors)))),
        ];

        var (record, block) = (digest.Record, (digest.Record.Count + MostPoints - 1) / MostPoints);
        List<(int, int)> spans = [.. Enumerable.Range(0, record.Count / block).Select(i => (i * block, (i + 1) * block))];
        bool[] everySample = [.. Enumerable.Repeat(true, record.Count)];
        FittedChannel Channel(ChannelRole role)
        {
            // With nothing measured, the residual is minus the model.
            var modelled = FirstLane(likelihood.Residuals(new(digest, role, new double[record.Count], spans, everySample), errors));
            return new(role, Campaigns.Series.BlockMeans(record[role][..(spans.Count * block)], block), [.. modelled.Select(value => -value)]);
        }

        Series = new(record.TimeAt(block - 1), block * record.StepSeconds, [.. digest.Plates.Select(plate => Channel(plate.Role))]);
    }

    public PlateResiduals[] Residuals { get; }

    public FittedSeries Series { get; }

    private static double[] FirstLane(Lanes[] values) => [.. values.Select(value => value[0])];

    private static PlateResiduals Describe(WallRecord record, PlateDigest plate, double[] residuals, double[] scores)
    {
        var largest = TensorPrimitives.IndexOfMaxMagnitude<double>(scores);

        // Over shorter times the thermometers' noise dominates, and says nothing against the model.
        var smoothed = Campaigns.Series.BlockMeans(residuals, (int)Math.Clamp(Math.Round(7200 * plate.Blocks[0].Rate), 1, residuals.Length / 4));
        return new(
            plate.Role,
            plate.Count,
            plate.RootMeanSquare,
            residuals.Average(),
            Math.Sqrt(smoothed.Average(value => value * value)),
            TensorPrimitives.Dot<double>(scores.AsSpan(1), scores.AsSpan(..^1)) / Math.Max(TensorPrimitives.SumOfSquares<double>(scores), scores.Length / 2.0),
            Math.Abs(scores[largest]),
            record.TimeAt(plate.Spans[largest].End - 1));
    }
}
