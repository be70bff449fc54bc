namespace Wallflux.Domain.Inference.Tempering;

/// <summary>A likelihood over the standard normal scores of a prior, for eight points at once. One thread uses an instance at a time.</summary>
internal interface ILaneLikelihood
{
    int Dimension { get; }

    /// <summary>How many of the last coordinates may be tied together along curved ridges.</summary>
    int CurvedDimension { get; }

    /// <summary>NaN marks an impossible point.</summary>
    Lanes LogLikelihood(ReadOnlySpan<Lanes> scores);
}
