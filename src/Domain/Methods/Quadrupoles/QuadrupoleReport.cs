using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>Turns a fit into the common result.</summary>
internal sealed record QuadrupoleReport(HeatedTest Test, FluxFit Fit, string ModelChoice)
{
    public IReadOnlyList<ResistanceAtDuration> ByDuration { get; init; } = [];

    public ThirdLayerEstimate? ThirdLayer { get; init; }

    /// <param name="modelError">R's relative standard error from what the model leaves out.</param>
    public MethodOutput ToOutput(double modelError, IReadOnlyList<Warning> doubts)
    {
        var wholeWall = Test.Model == QuadrupoleModel.B && Test.Back != ChannelRole.InterfaceTemperature;
        var outerOnly = Test.Model == QuadrupoleModel.D;
        var boundaries = new Boundaries(outerOnly ? ChannelRole.InterfaceTemperature : Test.Inside, wholeWall && Test.Back is { } back ? back : ChannelRole.InterfaceTemperature);
        var measured = Fit.Resistance + boundaries.FilmsMeasured;
        var interval = ResistanceEstimate.Around(measured, double.Hypot(Fit.RelativeError * Fit.Widening, modelError));

        // Only changes are fitted, so a thermometer's offset cancels.
        var result = new ResistanceEstimate(measured, interval, double.PositiveInfinity, boundaries, Test.Survey, 1).ToResult(doubts.Count == 0, doubts, Details());
        result = result with
        {
            Scope = wholeWall || outerOnly ? ResultScope.WholeWall : ResultScope.InsulationSystem,
            Verdict = outerOnly ? Verdict.LowerBound : result.Verdict,
            ProbabilityOfMeetingTarget = wholeWall ? result.ProbabilityOfMeetingTarget : null,
            Parameters = [.. Fit.Model.Unknowns.Select(Parameter)],
        };
        return new(result, Fit.Model.Rows.ToSeries(Fit.Misfit));
    }

    private ParameterEstimate Parameter(Unknown unknown, int i)
    {
        var (value, error) = (Fit.Values[i], RelativeError(i) * Fit.Widening);
        var interval = ResistanceEstimate.Around(value, error);
        return new(unknown.Name, unknown.Unit, value, interval.Lower, interval.Upper, value * error);
    }

    private double RelativeError(int i) => Fit.Scores.Propagate(scores => Math.Log(Fit.Model.ValuesAt(scores)[i]));

    private double Correlation(int i, int j) => Fit.Scores.Covariance(i, j) / Math.Sqrt(Fit.Scores.Covariance(i, i) * Fit.Scores.Covariance(j, j));

    private QuadrupoleDetails Details()
    {
        var values = Fit.Values;
        double[][] Matrix(Func<int, int, double> entry) => [.. values.Select((_, i) => values.Select((_, j) => entry(i, j)).ToArray())];
        return new(
            Test.Model,
            ModelChoice,
            ResistanceEstimate.Around(Fit.Resistance, Fit.RelativeError),
            Fit.RootMeanSquare,
            Matrix((i, j) => Correlation(i, j) * RelativeError(i) * values[i] * RelativeError(j) * values[j]),
            Matrix((i, j) => i == j ? RelativeError(i) : Correlation(i, j)),
            [.. Fit.Model.Rows.Seconds.Select(seconds => seconds / HeatedTest.Hour)],
            [.. values.Select((_, i) => ReducedSensitivity(i))],
            ByDuration,
            ThirdLayer,
            [.. SteadyState.BeforeHeating(Test)]);
    }

    // Francois 2020, equation 12, by central differences.
    private double[] ReducedSensitivity(int parameter)
    {
        const double step = 1e-3;
        double[] Flux(double factor) => Fit.Model.Flux([.. Fit.Values.Select((value, i) => i == parameter ? value * factor : value)]);
        return [.. Flux(1 + step).Zip(Flux(1 - step), (above, below) => (above - below) / (2 * step))];
    }
}
