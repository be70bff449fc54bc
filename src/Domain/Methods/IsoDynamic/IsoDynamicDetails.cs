using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.IsoDynamic;

/// <param name="Conductance">Between the two thermometers, W/m2K.</param>
/// <param name="TextbookInterval">The standard's 95 % interval of the conductance. It takes the residuals as independent, and is too narrow.</param>
/// <param name="TimeConstantHours">Longest first.</param>
/// <param name="MemoryHours">How much of the past each equation sums over.</param>
/// <param name="ResidualDeviation">W/m2.</param>
public sealed record IsoDynamicDetails(
    double Conductance,
    Interval TextbookInterval,
    IReadOnlyList<double> TimeConstantHours,
    double MemoryHours,
    double StepSeconds,
    int Equations,
    double ResidualDeviation,
    double ResidualAutocorrelation);
