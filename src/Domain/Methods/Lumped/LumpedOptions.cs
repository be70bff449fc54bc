using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Wallflux.Domain.Methods.Lumped;

public enum LumpedInference
{
    Map,
    Mcmc,
}

public enum LumpedNoise
{
    Published,
    Correlated,
}

public enum LumpedPrior
{
    Uniform,
    LogNormal,
}

public sealed record LumpedOptions
{
    [Description("The number of thermal masses. Unset: both models are fitted and the more probable is reported.")]
    [Range(1, 2)]
    public int? Masses { get; init; }

    [Description("The heat-flux plates to fit. Unset: those that were logged.")]
    public FittedFluxes? Fluxes { get; init; }

    [Description("map: the most probable values, with errors from the Hessian. mcmc: the whole posterior.")]
    public LumpedInference Inference { get; init; } = LumpedInference.Mcmc;

    [Description("published: independent errors of 7.7 % of the mean flux. correlated: their size and persistence are learnt, and model error is added.")]
    public LumpedNoise Noise { get; init; } = LumpedNoise.Correlated;

    [Description("Posterior draws kept, all chains together.")]
    [Range(100, 200_000)]
    public int Draws { get; init; } = 4000;

    [Description("The prior on resistances and masses. Unset: uniform with the published noise and no median or spread given, else logNormal.")]
    public LumpedPrior? Prior { get; init; }

    [Description("The log-normal prior's median for R1, m2K/W. Unset: 0.3.")]
    [Range(1e-3, 30)]
    public double? R1Median { get; init; }

    [Description("The log-normal prior's median for R2, m2K/W. Unset: 0.3.")]
    [Range(1e-3, 30)]
    public double? R2Median { get; init; }

    [Description("The log-normal prior's median for R3, m2K/W. Unset: 0.3.")]
    [Range(1e-3, 30)]
    public double? R3Median { get; init; }

    [Description("The log-normal prior's median for C1, J/m2K. Unset: 100,000.")]
    [Range(100.0, 5e6)]
    public double? C1Median { get; init; }

    [Description("The log-normal prior's median for C2, J/m2K. Unset: 100,000.")]
    [Range(100.0, 5e6)]
    public double? C2Median { get; init; }

    [Description("The log-normal prior's standard deviation of ln R, for each resistance. Unset: 1.5.")]
    [Range(0.01, 3)]
    public double? ResistanceSpread { get; init; }

    [Description("The log-normal prior's standard deviation of ln C, for each mass. Unset: 1.2.")]
    [Range(0.01, 3)]
    public double? CapacitySpread { get; init; }

    internal bool DescribesLogNormal => (R1Median ?? R2Median ?? R3Median ?? C1Median ?? C2Median ?? ResistanceSpread ?? CapacitySpread) is not null;

    internal LumpedPrior ChosenPrior => Prior ?? (Noise == LumpedNoise.Published && !DescribesLogNormal ? LumpedPrior.Uniform : LumpedPrior.LogNormal);
}
