using Wallflux.Domain.Methods.HeatedSurface;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Adjoint;

/// <summary>Misfits and weights are in K2 s.</summary>
public sealed record AdjointDetails
{
    public required string Structure { get; init; }

    public required IReadOnlyList<EquivalentLayer> Layers { get; init; }

    public required double Misfit { get; init; }

    /// <summary>The misfit that noise and modelling error explain.</summary>
    public required double Threshold { get; init; }

    public required double RegularisationWeight { get; init; }

    /// <summary>What chose the weight: discrepancy or corner.</summary>
    public required string ChosenBy { get; init; }

    public required IReadOnlyList<LCurvePoint> LCurve { get; init; }

    /// <summary>The paper's interval for R, with only <see cref="ContourParameters"/> free, m2K/W.</summary>
    public required Interval ContourInterval { get; init; }

    public required IReadOnlyList<string> ContourParameters { get; init; }

    /// <summary>The relative standard error allowed for sideways flow.</summary>
    public required double LateralError { get; init; }

    /// <summary>Of the inner surface's residuals, K.</summary>
    public required double RootMeanSquare { get; init; }
}

/// <param name="Norm">The distance from the typical wall, in the priors' standard deviations.</param>
public sealed record LCurvePoint(double Weight, double Misfit, double Norm, double RValue);
