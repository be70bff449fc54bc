namespace Wallflux.Domain.Methods;

/// <summary>What a run is given beside its data.</summary>
/// <param name="Seed">Fixes every random draw, whatever <paramref name="Threads"/> is.</param>
/// <param name="Threads">The most cores that the run may keep busy.</param>
/// <param name="Progress">Called often and from any thread, so it must be cheap and thread-safe.</param>
public sealed record EstimationContext(long Seed, int Threads = 1, Action<EstimationProgress>? Progress = null, CancellationToken Cancellation = default)
{
    /// <summary>Reports progress, and stops the run if it has been cancelled.</summary>
    public void Report(string stage, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(new(stage, Math.Clamp(fraction, 0, 1)));
    }

    /// <summary>A context whose whole run is one stage, and part of the way, of this one's.</summary>
    internal EstimationContext Stretch(string stage, double from, double to) =>
        this with { Progress = inner => Progress?.Invoke(new(stage, double.Lerp(from, to, inner.Fraction))) };

    internal ParallelOptions Parallelism => new() { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation };
}

/// <param name="Fraction">Of the whole run, from 0 to 1.</param>
public readonly record struct EstimationProgress(string Stage, double Fraction);
