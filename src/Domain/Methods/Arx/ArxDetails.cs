namespace Wallflux.Domain.Methods.Arx;

/// <param name="StepSeconds">The length of one lag.</param>
/// <param name="Estimate">With the paper's uncertainty, which takes the residuals as independent and the model as true.</param>
/// <param name="ResidualDeviation">Of the flux predicted one step ahead, W/m2.</param>
public sealed record ArxDetails(
    ArxModel Model,
    double StepSeconds,
    ArxEstimate Estimate,
    double ResidualDeviation,
    IReadOnlyList<ArxEstimate> AgainstOrder,
    IReadOnlyList<ArxEstimate> AgainstDuration);

/// <summary>The resistance between the thermometers by one fit, m2K/W.</summary>
/// <param name="Hours">From the start of the heating, or of a passive record.</param>
/// <param name="Weighting">Null for model A, which has one input.</param>
public sealed record ArxEstimate(int Order, double Hours, double Resistance, double StandardDeviation, ArxWeighting? Weighting);

/// <summary>The resistance that each temperature implies, m2K/W, and the inner one's weight.</summary>
public sealed record ArxWeighting(double Interior, double InteriorDeviation, double Exterior, double ExteriorDeviation, double InteriorWeight);
