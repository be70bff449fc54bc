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
    private const double SmoothingSeconds = 7200;

    public BestFit(RecordDigest digest, StructureFit fit)
    {
        var cloud = fit.Cloud;
        var best = Enumerable.Range(0, cloud.Count).MaxBy(point => cloud.LogLikelihoods[point] - LaneMath.SumOfSquares(cloud[point / LaneMath.Width])[point % LaneMath.Width] / 2);
        var likelihood = fit.Likelihood;
        likelihood.LogLikelihood(cloud.Select([.. Enumerable.Repeat(best, LaneMath.Width)])[0]);
        var errors = likelihood.StateErrors();
        Residuals =
        [
            .. digest.Plates.Select((plate, p) => Describe(
                digest.Record, plate, FirstLane(likelihood.Residuals(plate, errors)), FirstLane(likelihood.Innovations(p, errors)), likelihood.Wall.StoredHeatVariance(p)[0])),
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

    private static PlateResiduals Describe(WallRecord record, PlateDigest plate, double[] residuals, double[] scores, double storedHeatVariance)
    {
        // Early in a heated test the flux is many times its usual size, and so may its residuals be.
        var blocks = residuals.Select((value, i) => (
            Period: (int)(plate.Spans[i].First * record.StepSeconds / SmoothingSeconds),
            Seconds: 1 / plate.Blocks[i].Rate,
            Value: value / Math.Max(Math.Abs(plate.Observed[i]) / (3 * plate.Size), 1)));
        var periods = blocks.GroupBy(block => block.Period).Select(group => (Seconds: group.Sum(b => b.Seconds), Heat: group.Sum(b => b.Seconds * b.Value))).ToArray();
        var (seconds, largest) = (periods.Sum(period => period.Seconds), TensorPrimitives.IndexOfMaxMagnitude<double>(scores));
        return new(
            plate.Role,
            plate.Count,
            plate.Size,
            periods.Sum(period => period.Heat) / seconds,
            Math.Sqrt(periods.Sum(period => period.Heat * period.Heat / period.Seconds) / seconds),
            Math.Sqrt(periods.Sum(period => 2 * storedHeatVariance / period.Seconds) / seconds),
            TensorPrimitives.Dot<double>(scores.AsSpan(1), scores.AsSpan(..^1)) / Math.Max(TensorPrimitives.SumOfSquares<double>(scores), scores.Length / 2.0),
            Math.Abs(scores[largest]),
            record.TimeAt(plate.Spans[largest].End - 1));
    }
}
