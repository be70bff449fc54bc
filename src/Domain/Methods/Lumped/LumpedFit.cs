using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>The modes of one circuit's posterior, the most probable first.</summary>
internal sealed record LumpedFit(LumpedSeries Series, CircuitPrior Prior, IReadOnlyList<LaplaceApproximation> Modes, long Evaluations)
{
    // Where the resistance may lie, as shares from the inside out: evenly, or mostly in one place.
    private static readonly double[][][] Splits =
    [
        [[0.5, 0.5], [0.1, 0.9], [0.9, 0.1]],
        [[0.15, 0.7, 0.15], [0.8, 0.1, 0.1], [0.1, 0.1, 0.8], [0.04, 0.92, 0.04]],
    ];

    private static readonly double[] Capacities = [2e4, 2e5];

    public LaplaceApproximation Best => Modes[0];

    public Circuit Circuit => Prior.CircuitAt(Best.Posterior.Mean);

    /// <summary>A fit of each circuit that the options allow, one mass first.</summary>
    public static LumpedFit[] SearchEach(LumpedSeries series, LumpedOptions options, EstimationContext context)
    {
        int[] models = options.Masses is { } masses ? [masses] : [1, 2];
        return [.. models.Select(count => Search(series, count, options, context)).OfType<LumpedFit>()];
    }

    /// <summary>Least squares from a spread of wall types finds the basins; Newton's method then climbs the whole posterior in each.</summary>
    /// <returns>Null where no start leads to a finite posterior.</returns>
    public static LumpedFit? Search(LumpedSeries series, int masses, LumpedOptions options, EstimationContext context)
    {
        var prior = new CircuitPrior(masses, options, series);
        var posterior = new LumpedPosterior(series, prior);
        var basins = LevenbergMarquardt.MultiStart(
            () => new LumpedPosterior(series, prior).Residuals, posterior.ResidualCount, Starts(series, prior), context.Parallelism, iterations: 40);
        var noise = new double[posterior.Dimension - prior.Dimension];
        LaplaceApproximation[] modes =
        [
            .. basins.Where((basin, i) => i == 0 || basin.SumOfSquares - basins[i - 1].SumOfSquares > 1e-3)
                .Select(basin => LaplaceApproximation.Fit(posterior, [.. basin.Point, .. noise], context.Cancellation))
                .OfType<LaplaceApproximation>()
                .OrderByDescending(mode => mode.LogDensity),
        ];
        return modes.Length == 0 ? null : new(series, prior, modes, basins.Sum(basin => basin.Evaluations) + modes.Sum(mode => mode.Evaluations));
    }

    /// <summary>The masses' temperatures and the fluxes of the most probable circuit, in the first lane.</summary>
    public CircuitLanes March()
    {
        var lanes = new CircuitLanes(Series, Prior.Masses);
        lanes.March(Circuit);
        return lanes;
    }

    private static double[][] Starts(LumpedSeries series, CircuitPrior prior)
    {
        var difference = series.Inside.Zip(series.Outside, (inside, outside) => Math.Abs(inside - outside)).Average();
        var resistance = Math.Clamp(difference / series.Plates.Min(plate => plate.MeanAbsoluteFlux), 0.02, 15);
        return
        [
            .. from split in Splits[prior.Masses - 1]
               from capacity in Capacities
               select prior.PointOf([.. split.Select(share => share * resistance)], [.. Enumerable.Repeat(capacity, prior.Masses)]),
        ];
    }
}
