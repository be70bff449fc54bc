namespace Wallflux.Domain.Inference;

/// <summary>A log density's gradient and Hessian by central differences, with steps that follow the curvature last found.</summary>
internal sealed class LocalQuadratic(ILogDensity density, int size)
{
    private const double StepInDeviations = 0.01;
    private readonly double[] steps = [.. Enumerable.Repeat(1e-4, size)];
    private readonly double[] curvature = new double[size * size];
    private readonly double[] stencil = new double[(1 + size * (size + 1)) * size];
    private readonly double[] values = new double[1 + size * (size + 1)];

    public double Value => values[0];

    public double[] Gradient { get; } = new double[size];

    public long Evaluations { get; private set; }

    public double ValueAt(ReadOnlySpan<double> point)
    {
        Span<double> value = stackalloc double[1];
        density.Evaluate(point, value);
        Evaluations++;
        return value[0];
    }

    /// <summary>False where the density is not finite around the point.</summary>
    public bool TryExpandAt(ReadOnlySpan<double> point)
    {
        LayStencil(point);
        density.Evaluate(stencil, values);
        Evaluations += values.Length;
        if (!values.All(double.IsFinite))
            return false;
        for (var i = 0; i < size; i++)
        {
            Gradient[i] = (values[Slot(i, i)] - values[Slot(i, i) + 1]) / (2 * steps[i]);
            curvature[i * size + i] = Drop(i, i) / (steps[i] * steps[i]);
            for (var j = 0; j < i; j++)
                curvature[i * size + j] = (Drop(i, j) - Drop(i, i) - Drop(j, j)) / (2 * steps[i] * steps[j]);
        }

        for (var i = 0; i < size; i++)
            steps[i] = StepInDeviations / Math.Sqrt(Math.Max(Math.Abs(curvature[i * size + i]), 1));
        return true;
    }

    /// <summary>The lower half of minus the Hessian, with <paramref name="ridge"/> added to its diagonal.</summary>
    public double[] Precision(double ridge)
    {
        double[] precision = [.. curvature];
        for (var i = 0; i < size; i++)
            precision[i * size + i] += ridge;
        return precision;
    }

    /// <summary>False where the damped quadratic has no maximum.</summary>
    public bool TryNewtonStep(double damping, Span<double> step)
    {
        var factor = Precision(damping);
        if (!Cholesky.TryFactor(factor, size))
            return false;
        Gradient.CopyTo(step);
        Cholesky.Solve(factor, step);
        return true;
    }

    // The point stepped forward along i and j; the next slot holds its mirror image.
    private static int Slot(int i, int j) => 1 + i * (i + 1) + 2 * j;

    private double Drop(int i, int j) => 2 * Value - values[Slot(i, j)] - values[Slot(i, j) + 1];

    private void LayStencil(ReadOnlySpan<double> point)
    {
        for (var slot = 0; slot < values.Length; slot++)
            point.CopyTo(stencil.AsSpan(slot * size));
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var (forward, backward) = (Slot(i, j) * size, (Slot(i, j) + 1) * size);
                (stencil[forward + i], stencil[forward + j]) = (point[i] + steps[i], point[j] + steps[j]);
                (stencil[backward + i], stencil[backward + j]) = (point[i] - steps[i], point[j] - steps[j]);
            }
        }
    }
}
