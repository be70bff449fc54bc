namespace Wallflux.Domain.Inference;

/// <param name="Draws">Kept, all chains together; rounded up to a multiple of <paramref name="Chains"/>.</param>
internal sealed record SamplerSettings(int Draws, int Chains = 8)
{
    /// <summary>Steps of each chain in the first round of warm-up. Each further round is twice as long.</summary>
    public int FirstRoundSteps { get; init; } = 250;

    /// <summary>Warm-up ends sooner once the chains agree.</summary>
    public int MostWarmUpRounds { get; init; } = 6;

    /// <summary>Draws are thinned to reach about this effective sample size, within <see cref="MostStepsPerChain"/>.</summary>
    public int TargetEss { get; init; } = 2000;

    /// <summary>Limits thinning, and so the run time. The draws asked for are always made.</summary>
    public int MostStepsPerChain { get; init; } = 60_000;

    /// <summary>False leaves plain robust adaptive Metropolis.</summary>
    public bool IndependenceJumps { get; init; } = true;
}
