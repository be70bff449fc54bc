using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference;

/// <summary>Matrix products over lanes, in tiles that stay in registers. Matrices are row-major, with sides padded as stated.</summary>
internal static class LaneProducts
{
    public const int Tile = 4;

    public static int Padded(int size, int multiple = Tile) => (size + multiple - 1) / multiple * multiple;

    /// <summary>Writes matrix x vector, for a matrix stored in groups of eight rows, each group column by column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> groupedMatrix, ReadOnlySpan<Lanes> vector, Span<Lanes> product)
    {
        ref var entry = ref MemoryMarshal.GetReference(groupedMatrix[..(product.Length * vector.Length)]);
        for (var row = 0; row < product.Length; row += 8)
        {
            Lanes a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            foreach (var x in vector)
            {
                a = MulAdd(entry, x, a);
                b = MulAdd(Unsafe.Add(ref entry, 1), x, b);
                c = MulAdd(Unsafe.Add(ref entry, 2), x, c);
                d = MulAdd(Unsafe.Add(ref entry, 3), x, d);
                e = MulAdd(Unsafe.Add(ref entry, 4), x, e);
                f = MulAdd(Unsafe.Add(ref entry, 5), x, f);
                g = MulAdd(Unsafe.Add(ref entry, 6), x, g);
                h = MulAdd(Unsafe.Add(ref entry, 7), x, h);
                entry = ref Unsafe.Add(ref entry, 8);
            }

            var group = product.Slice(row, 8);
            (group[0], group[1], group[2], group[3], group[4], group[5], group[6], group[7]) = (a, b, c, d, e, f, g, h);
        }
    }

    /// <summary>Lays a matrix out for <see cref="Multiply(ReadOnlySpan{double}, ReadOnlySpan{Lanes}, Span{Lanes})"/>, padding its rows with zeros.</summary>
    public static double[] Group(int rows, int columns, Func<int, int, double> entry)
    {
        var grouped = new double[Padded(rows, 8) * columns];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
                grouped[(row / 8 * columns + column) * 8 + row % 8] = entry(row, column);
        }

        return grouped;
    }

    /// <summary>Writes four rows of left x right, four columns wide, using the first <paramref name="depth"/> rows of right.</summary>
    /// <param name="left">Four rows, column by column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MultiplyTile(ReadOnlySpan<double> left, int depth, ReadOnlySpan<Lanes> right, Span<Lanes> product, int stride)
    {
        Row first = default, second = default, third = default, fourth = default;
        for (var k = 0; k < depth; k++)
        {
            ReadOnlySpan<double> scale = left.Slice(k * Tile, Tile);
            var row = Row.From(right.Slice(k * stride, Tile));
            first.Add(All(scale[0]), row);
            second.Add(All(scale[1]), row);
            third.Add(All(scale[2]), row);
            fourth.Add(All(scale[3]), row);
        }

        first.CopyTo(product);
        second.CopyTo(product[stride..]);
        third.CopyTo(product[(2 * stride)..]);
        fourth.CopyTo(product[(3 * stride)..]);
    }

    /// <summary>Adds rows' x rows to the lower half of a square matrix whose side, <paramref name="stride"/>, is a multiple of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddGram(ReadOnlySpan<Lanes> rows, int stride, Span<Lanes> gram)
    {
        for (var i = 0; i < stride; i += Tile)
        {
            for (var j = 0; j <= i; j += Tile)
            {
                var tile = gram[(i * stride + j)..];
                Row first = Row.From(tile), second = Row.From(tile[stride..]), third = Row.From(tile[(2 * stride)..]), fourth = Row.From(tile[(3 * stride)..]);
                for (var start = 0; start < rows.Length; start += stride)
                {
                    var scale = rows.Slice(start + i, Tile);
                    var row = Row.From(rows.Slice(start + j, Tile));
                    first.Add(scale[0], row);
                    second.Add(scale[1], row);
                    third.Add(scale[2], row);
                    fourth.Add(scale[3], row);
                }

                first.CopyTo(tile);
                second.CopyTo(tile[stride..]);
                third.CopyTo(tile[(2 * stride)..]);
                fourth.CopyTo(tile[(3 * stride)..]);
            }
        }
    }

    private struct Row
    {
        private Lanes a, b, c, d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Row From(ReadOnlySpan<Lanes> values) => new() { d = values[3], a = values[0], b = values[1], c = values[2] };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Lanes scale, Row other)
        {
            a = MulAdd(scale, other.a, a);
            b = MulAdd(scale, other.b, b);
            c = MulAdd(scale, other.c, c);
            d = MulAdd(scale, other.d, d);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void CopyTo(Span<Lanes> values)
        {
            values[3] = d;
            values[0] = a;
            values[1] = b;
            values[2] = c;
        }
    }
}
