using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.MultiFidelity;

public sealed record MultiFidelityDetails
{
    public required IReadOnlyList<string> Levels { get; init; }

    /// <summary>The build-up that was sampled.</summary>
    public required string Structure { get; init; }

    /// <summary>Inside first.</summary>
    public required IReadOnlyList<LayerEstimate> Layers { get; init; }

    /// <summary>The draw of the greatest posterior density, by parameter name.</summary>
    public required IReadOnlyDictionary<string, double> MostProbable { get; init; }

    /// <summary>Between the parameters, in their order in the result, without the sensors' systematic errors.</summary>
    public required IReadOnlyList<double[]> Correlations { get; init; }

    /// <summary>How long the record ran before the heating.</summary>
    public required double StabilisationHours { get; init; }

    public required MetaModelSummary MetaModel { get; init; }

    public required IReadOnlyList<PlateErrorBudget> ErrorBudget { get; init; }
}

/// <param name="Alphas">For each level above the network, the factor on the one below.</param>
/// <param name="Inputs">How many inputs the wall has.</param>
/// <param name="InputsKept">For each level above the network, how many passed Sobol screening.</param>
public sealed record MetaModelSummary(
    int DesignSize, int Rounds, IReadOnlyList<double> Alphas, int Inputs, IReadOnlyList<int> InputsKept, IReadOnlyList<MetaModelAccuracy> Accuracy);

/// <summary>Against the finest level, at posterior draws outside the design; W/m2.</summary>
/// <param name="MeasurementNoise">Of a block's mean, from the plate and the thermometers.</param>
public sealed record MetaModelAccuracy(ChannelRole Role, double RootMeanSquare, double MeanAbsolute, double MeasurementNoise);

/// <param name="AdditiveResidual">W/m2.</param>
/// <param name="RelativeResidual">A share of the flux.</param>
/// <param name="Hours">The middle of each block, since the heating began.</param>
/// <param name="OverTime">For each block.</param>
/// <param name="Mean">Over time.</param>
public sealed record PlateErrorBudget(
    ChannelRole Role, double AdditiveResidual, double RelativeResidual, IReadOnlyList<double> Hours, IReadOnlyList<ErrorVariances> OverTime, ErrorVariances Mean);

/// <summary>(W/m2)^2.</summary>
public sealed record ErrorVariances(double Flux, double Temperatures, double MetaModel, double InitialProfile, double Residual);
