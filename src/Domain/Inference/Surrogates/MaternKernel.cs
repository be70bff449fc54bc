using System.Runtime.CompilerServices;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference.Surrogates;

/// <summary>The Matern-5/2 correlation with a design's points, with one length for each input that is used.</summary>
internal sealed class MaternKernel
{
    // Keeps the matrix positive definite where lengths are long or points coincide.
    private const double Nugget = 1e-10;

    private readonly double[][] design;
    private readonly int[] inputs;
    private readonly double[] scales, scaled;

    public MaternKernel(double[][] design, int[] inputs, double[] lengths)
    {
        (this.design, this.inputs, scales) = (design, inputs, [.. lengths.Select(length => Math.Sqrt(5) / length)]);
        scaled = [.. design.SelectMany(point => inputs.Select((input, i) => point[input] * scales[i]))];
    }

    public int Count => design.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correlate(ReadOnlySpan<Lanes> point, Span<Lanes> correlations)
    {
        Span<Lanes> own = stackalloc Lanes[inputs.Length];
        for (var i = 0; i < own.Length; i++)
            own[i] = point[inputs[i]] * scales[i];
        for (var m = 0; m < Count; m++)
        {
            var other = scaled.AsSpan(m * own.Length, own.Length);
            var squared = Lanes.Zero;
            for (var i = 0; i < own.Length; i++)
            {
                var gap = own[i] - All(other[i]);
                squared = MulAdd(gap, gap, squared);
            }

            var distance = Sqrt(squared);
            correlations[m] = MulAdd(1.0 / 3, squared, distance + Lanes.One) * Exp(-distance);
        }
    }

    /// <summary>The Cholesky factor of the design's own correlations.</summary>
    public double[] Factor()
    {
        var rows = LaneBatches.Map(design, Count, Correlate);
        for (var nugget = Nugget; nugget < 1; nugget *= 10)
        {
            var matrix = new double[Count * Count];
            for (var i = 0; i < Count; i++)
            {
                rows[i].CopyTo(matrix, i * Count);
                matrix[i * Count + i] += nugget;
            }

            if (Cholesky.TryFactor(matrix, Count))
                return matrix;
        }

        throw new InvalidOperationException("The design holds a point that is not finite.");
    }
}
