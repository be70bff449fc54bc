namespace Wallflux.Domain.Inference;

/// <summary>
/// A log density over unbounded coordinates. NaN and negative infinity both mean impossible.
/// An instance is used by one thread at a time, so it may keep scratch buffers.
/// </summary>
internal interface ILogDensity
{
    /// <param name="points">One point after another. They come in batches so that a model can evaluate one in each vector lane.</param>
    /// <param name="values">One for each point, and independent of the other points in the batch.</param>
    void Evaluate(ReadOnlySpan<double> points, Span<double> values);
}
