using Wallflux.Domain.Methods.HeatedSurface;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.QuadrupoleBayes;

/// <param name="Structure">The build-up that was sampled.</param>
/// <param name="Posterior">R from the draws alone, as the paper gives it, m2K/W.</param>
/// <param name="LateralError">The relative standard error allowed for sideways flow.</param>
/// <param name="RootMeanSquare">Of the inner surface's residuals, K.</param>
public sealed record QuadrupoleBayesDetails(
    string Structure, IReadOnlyList<EquivalentLayer> Layers, Quantity Posterior, double LateralError, double RootMeanSquare, IReadOnlyList<HourlyEstimate> Hourly);

/// <summary>R's posterior from the record up to some hours of heating, m2K/W.</summary>
public sealed record HourlyEstimate(double Hours, double Estimate, double Lower, double Upper);
