using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.HeatedSurface;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.QuadrupoleBayes;

/// <summary>Bayesian estimation of a heated wall's layers from its inner surface's temperature, through one-dimensional quadrupoles.</summary>
internal sealed class QuadrupoleBayesMethod : EstimationMethod<QuadrupoleBayesOptions>
{
    private const int RandomStarts = 3, MostStepsPerChain = 20_000;

    public override MethodDescription Description { get; } = new()
    {
        Name = "quadrupole-bayes",
        Version = 1,
        Title = "Thermal quadrupoles with Bayesian estimation",
        Summary = "Samples the layers of a one-dimensional wall that predict the heated surface's temperature, hour by hour.",
        Source = "Ha, Feuillet, Waeytens, Zibouche, Thebault, Bouchie, Le Sant and Ibos 2020, Energy and Buildings 224, section 3.1",
        Needs = HeatedSeries.Needs,
        Protocols = [ProtocolKind.HeatedPatch, ProtocolKind.HeatedRoom],
        Rank = 50,
        IsLong = true,
    };

    protected override void Check(Survey survey, QuadrupoleBayesOptions options) => _ = new HeatedSeries(survey);

    protected override MethodOutput Run(Survey survey, QuadrupoleBayesOptions options, EstimationContext context)
    {
        context.Report("finding the best fit", 0);
        var random = new RandomStream(context.Seed);
        var (posterior, best) = BestStructure(SurfaceBlocks.ForFitting(new(survey)), random.Fork(0), context);
        var (hourly, warmStart, evaluations) = options.Hourly ? posterior.HourByHour(random.Fork(1), context.Stretch("estimating hour by hour", 0.1, 0.5)) : ([], best, 0);
        var mode = posterior.Mode([warmStart, best], context);
        var settings = new SamplerSettings(options.Draws) { MostStepsPerChain = MostStepsPerChain, TargetEss = 1000 };
        var draws = posterior.Sample(mode, settings, random.Fork(2), context.Stretch("sampling", 0.5, 1));
        return Report(posterior, mode.Point, draws with { Evaluations = draws.Evaluations + evaluations }, [.. hourly, posterior.Summarise(draws)], context);
    }

    private static (SurfacePosterior Posterior, double[] Mode) BestStructure(SurfaceBlocks blocks, RandomStream random, EstimationContext context)
    {
        var (posterior, mode) = FixedLayers.For(blocks.Test.Survey).Select(wall =>
        {
            var candidate = new SurfacePosterior(blocks, wall, blocks.Spans.Length);
            var starts = Enumerable.Range(0, RandomStarts).Select(_ => Enumerable.Range(0, candidate.Dimension).Select(_ => random.Normal()).ToArray());
            return (Posterior: candidate, Mode: candidate.Mode([new double[candidate.Dimension], .. starts], context));
        }).MaxBy(fit => Math.Log(fit.Posterior.Wall.Structure.Weight) - fit.Mode.SumOfSquares / 2
            + (fit.Mode.Uncertainty?.LogVolume ?? double.NegativeInfinity) + Prior.LogDensity(new double[fit.Posterior.Dimension]));

        // A wall that fits worse than the errors allow widens them.
        return (posterior with { ErrorScale = Math.Sqrt(Math.Max(1, mode.SumOfSquares / posterior.Used)) }, mode.Point);
    }

    private static MethodOutput Report(SurfacePosterior posterior, double[] mode, ChainDraws draws, HourlyEstimate[] hourly, EstimationContext context)
    {
        var (test, wall) = (posterior.Blocks.Test, posterior.Wall);
        var fit = new HeatedFit(test, wall, mode, new SurfaceModel(SurfaceBlocks.EverySample(test), wall, 0, 1).Predict(mode));
        DrawColumn[] columns =
        [
            new("rValue", "m2K/W", SurfacePosterior.Column(draws, wall.Resistance)),
            .. wall.Priors.Select((_, j) => new DrawColumn(FixedLayers.Label(j).Name, FixedLayers.Label(j).Unit, SurfacePosterior.Column(draws, point => wall.Value(j, point[j])))),
        ];
        var (resistance, mixing) = (Quantity.Of(columns[0].Values), ChainDiagnostics.Worst([.. columns.Select(column => column.Values)], draws.Chains, context.Parallelism));
        Warning[] failures = [.. Convergence.Failures(mixing, draws.Count)];
        var details = new QuadrupoleBayesDetails(wall.Structure.Name, wall.Describe(mode), resistance, fit.LateralError(), fit.RootMeanSquare, hourly);
        var result = fit.ToResult(resistance, Quantity.Of(SurfacePosterior.Column(draws, wall.Capacity)), failures, details);
        result = result with
        {
            Parameters = [.. columns.Skip(1).Select(ParameterEstimate.Of)],
            Diagnostics = new() { RHat = mixing.RHat, EssBulk = mixing.EssBulk, EssTail = mixing.EssTail, Evaluations = draws.Evaluations },
        };
        return new(result, fit.Fitted, new(draws.Chains, columns));
    }
}
