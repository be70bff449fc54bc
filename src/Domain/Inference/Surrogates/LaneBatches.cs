using System.Runtime.InteropServices;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference.Surrogates;

internal delegate void LaneFunction(ReadOnlySpan<Lanes> point, Span<Lanes> outputs);

internal static class LaneBatches
{
    /// <summary>Applies a function of eight points at once to any number of them. Its output span is padded to a multiple of eight.</summary>
    public static double[][] Map(double[][] points, int outputCount, LaneFunction function)
    {
        var (results, inputs, outputs) = (new double[points.Length][], new Lanes[points[0].Length], new Lanes[LaneProducts.Padded(outputCount, Width)]);
        Span<double> flatInputs = MemoryMarshal.Cast<Lanes, double>(inputs.AsSpan()), flatOutputs = MemoryMarshal.Cast<Lanes, double>(outputs.AsSpan());
        for (var first = 0; first < points.Length; first += Width)
        {
            for (var i = 0; i < flatInputs.Length; i++)
                flatInputs[i] = points[Math.Min(first + i % Width, points.Length - 1)][i / Width];
            function(inputs, outputs);
            for (var point = first; point < Math.Min(first + Width, points.Length); point++)
            {
                var row = results[point] = new double[outputCount];
                for (var j = 0; j < outputCount; j++)
                    row[j] = flatOutputs[j * Width + point - first];
            }
        }

        return results;
    }
}
