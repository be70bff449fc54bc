using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>The quadrupole method's own outputs. Resistances are in m2K/W; vectors and matrices follow the order of the result's parameters.</summary>
/// <param name="ModelChoice">Why this model was run.</param>
/// <param name="PaperInterval">R's 95 % interval if the model were exact and its residuals independent.</param>
/// <param name="ResidualRootMeanSquare">W/m2.</param>
/// <param name="Vcor">Relative standard deviations on the diagonal, correlations off it.</param>
/// <param name="ReducedSensitivities">One series for each parameter, at <paramref name="SensitivityHours"/> since the heating began, W/m2.</param>
public sealed record QuadrupoleDetails(
    QuadrupoleModel Model,
    string ModelChoice,
    Interval PaperInterval,
    double ResidualRootMeanSquare,
    IReadOnlyList<double[]> Covariance,
    IReadOnlyList<double[]> Vcor,
    IReadOnlyList<double> SensitivityHours,
    IReadOnlyList<double[]> ReducedSensitivities,
    IReadOnlyList<ResistanceAtDuration> ByDuration,
    ThirdLayerEstimate? ThirdLayer,
    IReadOnlyList<SteadyResistance> SteadyState);

/// <summary>R from the first hours of heating, with the paper's standard deviation.</summary>
public sealed record ResistanceAtDuration(double Hours, double RValue, double StandardDeviation);

/// <param name="Source">modelD, or wallDescription.</param>
/// <param name="Effusivity">J/(m2 K s^0.5).</param>
/// <param name="RelativeError">The standard uncertainty that this layer adds to the insulation system's R, as a share of it.</param>
/// <param name="WholeWallRValue">Of all three layers.</param>
public sealed record ThirdLayerEstimate(string Source, double Resistance, double Effusivity, double RelativeError, double WholeWallRValue);

/// <summary>The mean temperature difference over the mean flux, before the heating.</summary>
/// <param name="Steady">Whether the difference held still enough for the figure to mean anything.</param>
public sealed record SteadyResistance(ResultScope Scope, double RValue, double StandardDeviation, bool Steady);
