using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.GreyBox;

/// <param name="HessianInterval">R's interval as published: 1.96 standard deviations from the Hessian, and nothing else.</param>
/// <param name="Correlations">Of the fitted parameters' logarithms (of the offsets themselves), in the order of the result's parameters.</param>
/// <param name="MeasurementNoise">The standard deviation of a step's mean surface temperature, K.</param>
/// <param name="InnovationAutocorrelation">At a lag of one step; near zero where the network suits the wall.</param>
public sealed record GreyBoxDetails(
    int Structure,
    IReadOnlyList<GreyBoxCandidate> Structures,
    Interval HessianInterval,
    IReadOnlyList<IReadOnlyList<double>> Correlations,
    double MeasurementNoise,
    double InnovationAutocorrelation,
    double StepSeconds);

/// <param name="PValue">The least of its likelihood-ratio tests against the eligible structures that extend it; null where there are none.</param>
/// <param name="Eligible">False for a lateral structure that leaves R undetermined.</param>
public sealed record GreyBoxCandidate(int Structure, int Parameters, double LogLikelihood, double? PValue, bool Eligible, double RValue, double StandardDeviation);
