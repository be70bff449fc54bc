using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Lumped;

public sealed record LumpedDetails
{
    /// <summary>Of the model reported.</summary>
    public required int Masses { get; init; }

    public required LumpedPrior Prior { get; init; }

    /// <summary>The natural log of the odds of two masses over one; null unless both were fitted.</summary>
    public required double? LogOdds { get; init; }

    public required IReadOnlyList<LumpedModelEvidence> Models { get; init; }

    public required IReadOnlyList<LumpedResiduals> Residuals { get; init; }

    /// <summary>The standard error of U from the record and the model, W/m2K.</summary>
    public required double UValueStatisticalError { get; init; }

    /// <summary>The standard error of U from the sensors' gain and offsets, W/m2K.</summary>
    public required double UValueSystematicError { get; init; }

    /// <summary>The relative standard error added to R for what the circuit cannot represent.</summary>
    public required double ModelError { get; init; }

    /// <summary>The model's time step, which is longer than the logger's where samples were averaged.</summary>
    public required double StepSeconds { get; init; }
}

/// <param name="RValue">Surface to surface, at the model's most probable parameters, m2K/W.</param>
public sealed record LumpedModelEvidence(int Masses, double LogEvidence, double RValue);

/// <summary>Modelled minus measured flux at one plate, over the intervals that were fitted.</summary>
/// <param name="MeanAbsoluteFlux">Of the measurements, W/m2.</param>
/// <param name="Mean">W/m2.</param>
/// <param name="RootMeanSquare">W/m2.</param>
/// <param name="Autocorrelation">Between neighbouring intervals.</param>
public sealed record LumpedResiduals(ChannelRole Role, double MeanAbsoluteFlux, double Mean, double RootMeanSquare, double Autocorrelation);
