using Wallflux.Domain.Inference;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>A circuit's posterior as figures. The resistance is that between the two thermometers.</summary>
internal sealed record CircuitEstimates(ParameterEstimate Resistance, ParameterEstimate Capacity, IReadOnlyList<ParameterEstimate> Parameters)
{
    /// <summary>Null without sampling, as is <see cref="Draws"/>.</summary>
    public ChainDiagnostics? Mixing { get; private init; }

    public PosteriorDraws? Draws { get; private init; }

    public long Evaluations { get; private init; }

    /// <summary>The mode, with the Hessian's covariance carried to each parameter to first order.</summary>
    public static CircuitEstimates AtMode(LumpedFit fit)
    {
        ParameterEstimate Estimate(CircuitParameter parameter)
        {
            var (value, deviation) = (parameter.Of(fit.Circuit), fit.Best.Posterior.Propagate(point => parameter.Of(fit.Prior.CircuitAt(point))));
            var (lower, upper) = parameter.IsPositive
                ? ResistanceEstimate.Around(value, deviation / value)
                : new(value - ResistanceEstimate.Z95 * deviation, value + ResistanceEstimate.Z95 * deviation);
            return new(parameter.Name, parameter.Unit, value, lower, upper, deviation);
        }

        return new(Estimate(Circuit.TotalResistance), Estimate(Circuit.TotalCapacity), [.. Circuit.Parameters(fit.Prior.Masses).Select(Estimate)]);
    }

    /// <param name="films">The resistance between the thermometers that is not the wall's, m2K/W.</param>
    public static CircuitEstimates Sample(LumpedFit fit, int draws, double films, EstimationContext context)
    {
        // Asking for more draws also buys a hard posterior more steps, up to a bound on the run time.
        var settings = new SamplerSettings(draws) { MostStepsPerChain = Math.Min(15 * draws, 300_000) };
        var chains = AdaptiveMetropolis.Sample(
            () => new LumpedPosterior(fit.Series, fit.Prior), fit.Best.Posterior, settings, new(context.Seed), context.Parallelism,
            fraction => context.Report("sampling", 0.1 + 0.8 * fraction));
        var circuits = new Circuit[chains.Count];
        for (var i = 0; i < circuits.Length; i++)
            circuits[i] = fit.Prior.CircuitAt(chains[i]);
        DrawColumn Column(CircuitParameter parameter) => new(parameter.Name, parameter.Unit, [.. circuits.Select(parameter.Of)]);
        DrawColumn[] parameters = [.. Circuit.Parameters(fit.Prior.Masses).Select(Column)];
        var resistance = Column(Circuit.TotalResistance);
        DrawColumn[] columns = [resistance with { Values = [.. resistance.Values.Select(value => value - films)] }, .. parameters];

        context.Report("diagnostics", 0.9);
        return new(Summarise(resistance), Summarise(Column(Circuit.TotalCapacity)), [.. parameters.Select(Summarise)])
        {
            Mixing = ChainDiagnostics.Worst([.. columns.Select(column => column.Values)], chains.Chains, context.Parallelism),
            Draws = new(chains.Chains, columns),
            Evaluations = chains.Evaluations,
        };
    }

    private static ParameterEstimate Summarise(DrawColumn column)
    {
        var summary = SampleSummary.Of(column.Values);
        return new(column.Name, column.Unit, summary.Median, summary.Lower, summary.Upper, summary.StandardDeviation);
    }
}
