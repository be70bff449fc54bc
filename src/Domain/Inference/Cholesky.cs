using System.Numerics.Tensors;

namespace Wallflux.Domain.Inference;

/// <summary>Allocation-free work with the lower factor L of a small matrix L L'. Matrices are square and row-major.</summary>
internal static class Cholesky
{
    private const int WorthVectors = 16;

    /// <summary>Overwrites a symmetric matrix, of which only the lower half is read, with its factor. False unless it is positive definite.</summary>
    public static bool TryFactor(Span<double> matrix, int size)
    {
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var sum = matrix[i * size + j];
                if (j >= WorthVectors)
                {
                    sum -= TensorPrimitives.Dot<double>(matrix.Slice(i * size, j), matrix.Slice(j * size, j));
                }
                else
                {
                    for (var k = 0; k < j; k++)
                        sum -= matrix[i * size + k] * matrix[j * size + k];
                }

                if (i == j && !(sum > 0 && double.IsFinite(sum)))
                    return false;
                matrix[i * size + j] = i == j ? Math.Sqrt(sum) : sum / matrix[j * size + j];
            }

            matrix[(i * size + i + 1)..((i + 1) * size)].Clear();
        }

        return true;
    }

    /// <summary>x becomes L x.</summary>
    public static void Multiply(ReadOnlySpan<double> factor, Span<double> x)
    {
        for (var i = x.Length - 1; i >= 0; i--)
        {
            var sum = 0.0;
            for (var k = 0; k <= i; k++)
                sum += factor[i * x.Length + k] * x[k];
            x[i] = sum;
        }
    }

    /// <summary>x becomes the solution of L y = x.</summary>
    public static void Whiten(ReadOnlySpan<double> factor, Span<double> x)
    {
        for (var i = 0; i < x.Length; i++)
        {
            var sum = x[i];
            for (var k = 0; k < i; k++)
                sum -= factor[i * x.Length + k] * x[k];
            x[i] = sum / factor[i * x.Length + i];
        }
    }

    /// <summary>x becomes the solution of L L' y = x.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> x)
    {
        Whiten(factor, x);
        for (var i = x.Length - 1; i >= 0; i--)
        {
            var sum = x[i];
            for (var k = i + 1; k < x.Length; k++)
                sum -= factor[k * x.Length + i] * x[k];
            x[i] = sum / factor[i * x.Length + i];
        }
    }

    /// <summary>Makes the factor that of L L' + weight v v', which must be positive definite. Overwrites v.</summary>
    public static void Update(Span<double> factor, Span<double> v, double weight)
    {
        var size = v.Length;
        for (var k = 0; k < size; k++)
        {
            var old = factor[k * size + k];
            var updated = Math.Sqrt(old * old + weight * v[k] * v[k]);
            var (cosine, secant, sine) = (updated / old, old / updated, v[k] / old);
            factor[k * size + k] = updated;
            for (var i = k + 1; i < size; i++)
            {
                factor[i * size + k] = (factor[i * size + k] + weight * sine * v[i]) * secant;
                v[i] = cosine * v[i] - sine * factor[i * size + k];
            }
        }
    }
}
