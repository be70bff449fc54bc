using System.Buffers;
using System.Runtime.Intrinsics;

namespace Wallflux.Domain.Inference.Tempering;

/// <summary>Accumulates the mean of every product of two columns, over rows of eight points.</summary>
internal sealed class Moments
{
    private const int RowsAtOnce = 32;
    private readonly int size, stride;
    private readonly Lanes[] rows, sums;
    private int pending, total;

    public Moments(int size)
    {
        (this.size, stride) = (size, LaneProducts.Padded(size));
        (rows, sums) = (ArrayPool<Lanes>.Shared.Rent(RowsAtOnce * stride), ArrayPool<Lanes>.Shared.Rent(stride * stride));
        Array.Clear(rows);
        Array.Clear(sums);
    }

    /// <summary>Space for the caller to fill.</summary>
    public Span<Lanes> NextRow()
    {
        if (pending == RowsAtOnce)
            Flush();
        total++;
        return rows.AsSpan(pending++ * stride, size);
    }

    /// <summary>The lower half of the square matrix of means. This ends the accumulator's use.</summary>
    public double[] Means()
    {
        Flush();
        var means = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
                means[i * size + j] = Vector512.Sum(sums[i * stride + j]) / (total * LaneMath.Width);
        }

        ArrayPool<Lanes>.Shared.Return(rows);
        ArrayPool<Lanes>.Shared.Return(sums);
        return means;
    }

    private void Flush()
    {
        LaneProducts.AddGram(rows.AsSpan(0, pending * stride), stride, sums);
        pending = 0;
    }
}
