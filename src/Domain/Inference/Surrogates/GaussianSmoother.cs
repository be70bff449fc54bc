namespace Wallflux.Domain.Inference.Surrogates;

/// <summary>
/// Gaussian-process smoothing of an evenly spaced series under white noise. The prior is a random walk or its integral, whose precision
/// matrix has at most five bands, so the cost is linear in the length. Its scale is fitted by maximum likelihood.
/// </summary>
internal sealed class GaussianSmoother
{
    private readonly double[] values, roughness, diagonal, first, second;
    private readonly double noise;
    private readonly bool hasSlope;

    /// <param name="values">Without gaps.</param>
    /// <param name="noise">The standard deviation of a sample's error.</param>
    /// <param name="hasSlope">Whether the series is smooth, so that second differences are the random steps; else first differences are.</param>
    /// <param name="roughness">At each sample, the relative size of the step that is expected.</param>
    public GaussianSmoother(double[] values, double noise, bool hasSlope, double[] roughness, CancellationToken cancellation)
    {
        (this.values, this.noise, this.hasSlope, this.roughness) = (values, noise, hasSlope, roughness);
        (diagonal, first, second, Mean) = (new double[values.Length], new double[values.Length], new double[values.Length], new double[values.Length]);
        Condition(CoordinateSearch.Maximise(point => Condition(point[0]), [0], [2, 1, 0.3], cancellation)[0]);
    }

    public double[] Mean { get; }

    /// <summary>How one series that is consistent with the readings departs from <see cref="Mean"/>.</summary>
    public double[] DrawError(RandomStream random)
    {
        double[] error = [.. values.Select(_ => noise * random.Normal())];
        SolveBackward(error);
        return error;
    }

    /// <returns>The log likelihood, but for a constant.</returns>
    private double Condition(double logStiffness)
    {
        var (count, stiffness) = (values.Length, Math.Exp(Math.Clamp(logStiffness, -12, 20)));
        var (before, at, after, steps) = hasSlope ? (1, -2, 1, count - 2) : (-1, 1, 0, count - 1);
        double Weight(int i) => i < 1 || i > steps ? 0 : stiffness / (roughness[i] * roughness[i]);
        for (var i = 0; i < count; i++)
        {
            var (near, far) = (Math.Max(i - 1, 0), Math.Max(i - 2, 0));
            second[i] = i < 2 ? 0 : before * after * Weight(i - 1) / diagonal[far];
            first[i] = i < 1 ? 0 : (at * (after * Weight(i - 1) + before * Weight(i)) - second[i] * first[near]) / diagonal[near];
            diagonal[i] = Math.Sqrt(1 + after * Weight(i - 1) + at * at * Weight(i) + Weight(i + 1) - first[i] * first[i] - second[i] * second[i]);
            Mean[i] = (values[i] - first[i] * Mean[near] - second[i] * Mean[far]) / diagonal[i];
        }

        SolveBackward(Mean);
        var misfit = Enumerable.Range(0, count).Sum(i => Math.Pow(values[i] - Mean[i], 2))
            + Enumerable.Range(1, steps).Sum(i => Weight(i) * Math.Pow(before * Mean[i - 1] + at * Mean[i] + after * Mean[Math.Min(i + 1, count - 1)], 2));
        return 0.5 * (steps * Math.Log(stiffness) - misfit / (noise * noise)) - diagonal.Sum(Math.Log);
    }

    private void SolveBackward(double[] x)
    {
        for (var i = x.Length - 1; i >= 0; i--)
            x[i] = (x[i] - (i + 1 < x.Length ? first[i + 1] * x[i + 1] : 0) - (i + 2 < x.Length ? second[i + 2] * x[i + 2] : 0)) / diagonal[i];
    }
}
