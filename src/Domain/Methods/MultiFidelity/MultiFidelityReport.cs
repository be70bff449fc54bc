using MathNet.Numerics.Statistics;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Tempering;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>Turns the posterior into the method's output.</summary>
/// <param name="walls">Of each build-up, the best supported first. That one was sampled.</param>
internal sealed class MultiFidelityReport(BestWall[] walls, MetaPosterior posterior, EstimationContext context)
{
    // The log evidence within which another build-up remains plausible.
    private const double RivalMargin = 3;

    private readonly Layer[][] draws = [.. posterior.Draws.Select(walls[0].Solver.LayersAt)];

    private BestWall Wall => walls[0];

    private Experiment Experiment => Wall.Solver.Experiment;

    public MethodOutput ToOutput()
    {
        var parameters = Parameters();
        double[][] fitted = [.. parameters.Select(p => draws.Select(p.Of).ToArray())];
        var mixing = ChainDiagnostics.Worst(fitted, LaneChains.Count, context.Parallelism);
        var estimate = Estimate(SampleSummary.Of(fitted[0]));
        var random = new RandomStream(context.Seed).Fork(-1);
        var spread = Math.Sqrt(estimate.SystematicErrors.Sum(term => term.Error * term.Error));
        double[] scales = [.. draws.Select(_ => Math.Exp(spread * random.Normal()))];
        DrawColumn[] columns = [.. parameters.Select((p, k) => new DrawColumn(p.Name, p.Power > 0 ? "m2K/W" : "J/m2K", [.. fitted[k].Select((value, i) => value * Math.Pow(scales[i], p.Power))]))];

        Warning[] failures = [.. Convergence.Failures(mixing, draws.Length), .. MultiFidelityChecks.Failures(Wall, posterior)];
        var best = Wall.Solver.LayersAt(posterior.MostProbable);
        var result = estimate.ToResult(failures.Length == 0, failures, Details(columns, fitted, parameters.ToDictionary(p => p.Name, p => p.Of(best)))) with
        {
            HeatCapacity = Quantity.Of(columns[1].Values, fitted[1]),
            Parameters = [.. columns.Select(ParameterEstimate.Of)],
            Diagnostics = new() { RHat = mixing.RHat, EssBulk = mixing.EssBulk, EssTail = mixing.EssTail, Evaluations = posterior.Evaluations + walls.Sum(wall => wall.Solves) },
        };
        var isOpenAbove = estimate.Statistical.Upper > (1 + ResistanceEstimate.ReliableHalfWidth) * estimate.Measured;
        var endedEarly = failures.Length == 0 && isOpenAbove && MultiFidelityChecks.EndedEarly(Experiment, best);
        return new(endedEarly ? AsLowerBound(result) : result, Fit(), new(LaneChains.Count, columns));
    }

    private static EstimationResult AsLowerBound(EstimationResult result) => result with
    {
        Verdict = Verdict.LowerBound,
        Warnings =
        [
            new("testTooShort", $"The heat had not crossed the wall when the test ended, so it shows only that R is at least {result.RValue.Lower:G3} m2K/W. Heat for longer."),
            .. result.Warnings,
        ],
    };

    private ResistanceEstimate Estimate(SampleSummary resistance)
    {
        var rivals = walls.Skip(1).Where(wall => wall.LogEvidence > Wall.LogEvidence - RivalMargin).Select(wall => wall.LaplaceInterval());
        var sampled = rivals.Aggregate(new Interval(resistance.Lower, resistance.Upper), (a, b) => new(Math.Min(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper)));
        double Widened(double bound, int side) =>
            resistance.Median * Math.Exp(side * double.Hypot(Math.Log(bound / resistance.Median), ResistanceEstimate.Z95 * ResistanceEstimate.LeastModelError));
        var difference = Experiment.Inside.Mean.Average() - Experiment.Outside.Mean.Average();
        return new(resistance.Median, new(Widened(sampled.Lower, -1), Widened(sampled.Upper, 1)), difference, Boundaries.Of(Experiment.Record), Experiment.Survey, Experiment.Plates.Length);
    }

    // The power is that with which a plate's gain scales the parameter.
    private (string Name, int Power, Func<Layer[], double> Of)[] Parameters() =>
    [
        ("rValue", 1, layers => layers.Sum(layer => layer.Resistance)),
        ("heatCapacity", -1, layers => layers.Sum(layer => layer.Capacity)),
        .. draws[0].Select((_, i) => ($"R{i + 1}", 1, (Func<Layer[], double>)(layers => layers[i].Resistance))),
        .. draws[0].Select((_, i) => ($"C{i + 1}", -1, (Func<Layer[], double>)(layers => layers[i].Capacity))),
    ];

    private MultiFidelityDetails Details(DrawColumn[] columns, double[][] fitted, Dictionary<string, double> mostProbable)
    {
        var names = Wall.Solver.Structure.Leaves.SelectMany(leaf => leaf.Parts, (leaf, part) => $"{leaf.Name}, {part.Name}".TrimEnd(',', ' ')).ToArray();
        var plates = Enumerable.Range(0, Experiment.Plates.Length).ToArray();
        return new()
        {
            Levels = MultiFidelityOptions.LevelNames[..((int)Experiment.Finest + 1)],
            Structure = Wall.Solver.Structure.Name,
            Layers = [.. names.Select((name, i) => new LayerEstimate(name, Quantity.Of(columns[2 + i].Values), Quantity.Of(columns[2 + names.Length + i].Values)))],
            MostProbable = mostProbable,
            Correlations = Correlation.PearsonMatrix(fitted).ToRowArrays(),
            StabilisationHours = Experiment.Heated * Experiment.Record.StepSeconds / 3600,
            MetaModel = new(
                posterior.DesignSize, posterior.Rounds, [.. posterior.Model.Alphas], Wall.Solver.Dimension, [.. posterior.Inputs.Select(kept => kept.Length)], [.. plates.Select(posterior.Accuracy)]),
            ErrorBudget = [.. plates.Select(Budget)],
        };
    }

    private PlateErrorBudget Budget(int plate)
    {
        var blocks = Experiment.Blocks;
        var overTime = Enumerable.Range(plate * blocks.Length, blocks.Length).Select(j =>
        {
            var (flux, temperatures, initial, residual) = Wall.Errors.Variances(j);
            return new ErrorVariances(flux, temperatures, posterior.ErrorVariance(j), initial, residual);
        }).ToArray();
        double Mean(Func<ErrorVariances, double> of) => Experiment.MeanOverTime(plate, j => of(overTime[j % blocks.Length]));
        var (additive, relative) = Wall.Errors.ResidualSizes(plate);
        return new(
            Experiment.Plates[plate],
            additive,
            relative,
            [.. Enumerable.Range(0, blocks.Length).Select(Experiment.HoursAt)],
            overTime,
            new(Mean(v => v.Flux), Mean(v => v.Temperatures), Mean(v => v.MetaModel), Mean(v => v.InitialProfile), Mean(v => v.Residual)));
    }

    // Each block's mean is held over its samples, for the readings as for the model.
    private FittedSeries Fit()
    {
        var (record, modelled) = (Experiment.Record, posterior.Model.Predict(Wall.Solver, [posterior.MostProbable])[0]);
        double[] Held(double[] means, int plate)
        {
            var series = Enumerable.Repeat(double.NaN, record.Count).ToArray();
            foreach (var (i, (first, end)) in Experiment.Blocks.Index())
                series.AsSpan(first..end).Fill(means[plate * Experiment.Blocks.Length + i]);
            return series;
        }

        return new FittedSeries(record.Start, record.StepSeconds, [.. Experiment.Plates.Select((role, p) => new FittedChannel(role, Held(Experiment.Measured, p), Held(modelled, p)))]).Thinned();
    }
}
