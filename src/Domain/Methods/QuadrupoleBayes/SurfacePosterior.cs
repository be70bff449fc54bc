using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.HeatedSurface;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.QuadrupoleBayes;

/// <summary>One build-up's posterior, given the first <paramref name="Used"/> blocks.</summary>
internal sealed record SurfacePosterior(SurfaceBlocks Blocks, FixedLayers Wall, int Used, double ErrorScale = 1)
{
    private const int MostStages = 24;

    private static readonly SamplerSettings Brief = new(Draws: 400, Chains: 4) { MostWarmUpRounds = 2, MostStepsPerChain = 1000 };

    public int Dimension => SurfaceModel.DimensionOf(Wall);

    /// <summary>The best of the minima downhill of each start.</summary>
    public LeastSquaresFit Mode(IReadOnlyList<double[]> starts, EstimationContext context) =>
        LevenbergMarquardt.MultiStart(() => Model().Residuals, Model().ResidualCount, starts, context.Parallelism)[0];

    public ChainDraws Sample(LeastSquaresFit mode, SamplerSettings settings, RandomStream random, EstimationContext context) => AdaptiveMetropolis.Sample(
        Model,
        mode.Uncertainty ?? throw new UnusableDataException("noEstimate", "No wall fits this record. Check the channels' roles and units, and the plate's direction."),
        settings,
        random,
        context.Parallelism,
        fraction => context.Report("sampling", fraction));

    /// <summary>Ha's figure 7: the record grows by an hour, or by several in a long test, and each search starts where the last ended.</summary>
    /// <returns>The estimates short of the whole record, and the point from which the next search starts.</returns>
    public (List<HourlyEstimate> Estimates, double[] Point, long Evaluations) HourByHour(RandomStream random, EstimationContext context)
    {
        var (test, estimates, point, evaluations) = (Blocks.Test, new List<HourlyEstimate>(), new double[Dimension], 0L);
        var stride = Math.Ceiling(test.HeatedHours / MostStages);
        var stages = Enumerable.Range(1, MostStages).Select(stage => Blocks.Spans.Count(span => test.HoursAt(span.End) <= stage * stride));
        foreach (var used in stages.Distinct().Where(used => used > 0 && used < Used && Blocks.Spans[used - 1].End > test.Heated))
        {
            var (stage, share) = (this with { Used = used }, (double)estimates.Count / MostStages);
            var mode = stage.Mode([point], context);
            var draws = stage.Sample(mode, Brief, random.Fork(used), context.Stretch("estimating hour by hour", share, share + 1.0 / MostStages));
            estimates.Add(stage.Summarise(draws));
            (point, evaluations) = (mode.Point, evaluations + mode.Evaluations + draws.Evaluations);
        }

        return (estimates, point, evaluations);
    }

    public HourlyEstimate Summarise(ChainDraws draws)
    {
        var resistance = Quantity.Of(Column(draws, Wall.Resistance));
        return new(Blocks.Test.HoursAt(Blocks.Spans[Used - 1].End), resistance.Estimate, resistance.Lower, resistance.Upper);
    }

    public static double[] Column(ChainDraws draws, Func<double[], double> function) => [.. draws.Points.Chunk(draws.Dimension).Select(function)];

    private SurfaceModel Model() => new(Blocks, Wall, Used, ErrorScale);
}
