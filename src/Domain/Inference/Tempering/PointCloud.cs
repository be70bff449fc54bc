using System.Runtime.InteropServices;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference.Tempering;

/// <summary>Points with their log likelihoods, stored in batches of eight.</summary>
internal sealed class PointCloud(int batches, int dimension)
{
    private readonly Lanes[] scores = new Lanes[batches * dimension];

    public int Batches => batches;

    public int Dimension => dimension;

    public int Count => batches * Width;

    public Lanes[] LogLikelihood { get; } = new Lanes[batches];

    /// <summary>One for each point.</summary>
    public Span<double> LogLikelihoods => MemoryMarshal.Cast<Lanes, double>(LogLikelihood.AsSpan());

    public Span<Lanes> this[int batch] => scores.AsSpan(batch * dimension, dimension);

    public ref double this[int point, int coordinate] =>
        ref MemoryMarshal.Cast<Lanes, double>(scores.AsSpan(point / Width * dimension + coordinate, 1))[point % Width];

    public static PointCloud Join(PointCloud first, PointCloud second)
    {
        var joined = new PointCloud(first.Batches + second.Batches, first.Dimension);
        first.scores.CopyTo(joined.scores, 0);
        second.scores.CopyTo(joined.scores, first.scores.Length);
        first.LogLikelihood.CopyTo(joined.LogLikelihood, 0);
        second.LogLikelihood.CopyTo(joined.LogLikelihood, first.Batches);
        return joined;
    }

    public double[] Column(int coordinate)
    {
        var column = new double[Count];
        for (var point = 0; point < column.Length; point++)
            column[point] = this[point, coordinate];
        return column;
    }

    /// <summary>The chosen points, whose number must be a multiple of eight.</summary>
    public PointCloud Select(ReadOnlySpan<int> points)
    {
        var chosen = new PointCloud(points.Length / Width, dimension);
        for (var i = 0; i < points.Length; i++)
        {
            chosen.LogLikelihoods[i] = LogLikelihoods[points[i]];
            var from = MemoryMarshal.Cast<Lanes, double>(this[points[i] / Width])[(points[i] % Width)..];
            var to = MemoryMarshal.Cast<Lanes, double>(chosen[i / Width])[(i % Width)..];
            for (var j = 0; j < from.Length; j += Width)
                to[j] = from[j];
        }

        return chosen;
    }
}
