using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Tests.Inference;

internal sealed class PointwiseDensity(Func<double[], double> logDensity) : ILogDensity
{
    public void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        var dimension = points.Length / values.Length;
        for (var i = 0; i < values.Length; i++)
            values[i] = logDensity(points.Slice(i * dimension, dimension).ToArray());
    }
}
