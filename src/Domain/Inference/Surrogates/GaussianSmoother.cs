namespace Wallflux.Domain.Inference.Surrogates;

/// <summary>
/// Gaussian-process smoothing of an evenly spaced series under white noise. The prior is the integrated random walk, whose precision
/// matrix has five bands, so the cost is linear in the length. Its scale is fitted by maximum likelihood.
/// </summary>
internal sealed class GaussianSmoother
{
    private readonly double[] values, roughness, diagonal, first, second;
    private readonly double noise;

    /// <param name="values">NaN marks a missing sample.</param>
    /// <param name="noise">The standard deviation of a sample's error.</param>
    /// <param name="roughness">At each sample, the relative size of the second difference that is expected.</param>
    public GaussianSmoother(double[] values, double noise, double[] roughness, CancellationToken cancellation)
    {
        (this.values, this.noise, this.roughness) = (values, noise, roughness);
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
        double Weight(int i) => i < 1 || i > count - 2 ? 0 : stiffness / (roughness[i] * roughness[i]);
        for (var i = 0; i < count; i++)
        {
            var (seen, near, far) = (!double.IsNaN(values[i]), Math.Max(i - 1, 0), Math.Max(i - 2, 0));
            second[i] = i < 2 ? 0 : Weight(i - 1) / diagonal[far];
            first[i] = i < 1 ? 0 : (-2 * (Weight(i - 1) + Weight(i)) - second[i] * first[near]) / diagonal[near];
            diagonal[i] = Math.Sqrt((seen ? 1 : 1e-12) + Weight(i - 1) + 4 * Weight(i) + Weight(i + 1) - first[i] * first[i] - second[i] * second[i]);
            Mean[i] = ((seen ? values[i] : 0) - first[i] * Mean[near] - second[i] * Mean[far]) / diagonal[i];
        }

        SolveBackward(Mean);
        var misfit = Enumerable.Range(0, count).Sum(i => double.IsNaN(values[i]) ? 0 : Math.Pow(values[i] - Mean[i], 2))
            + Enumerable.Range(1, count - 2).Sum(i => Weight(i) * Math.Pow(Mean[i - 1] - 2 * Mean[i] + Mean[i + 1], 2));
        return 0.5 * ((count - 2) * Math.Log(stiffness) - misfit / (noise * noise)) - diagonal.Sum(Math.Log);
    }

    private void SolveBackward(double[] x)
    {
        for (var i = x.Length - 1; i >= 0; i--)
            x[i] = (x[i] - (i + 1 < x.Length ? first[i + 1] * x[i + 1] : 0) - (i + 2 < x.Length ? second[i + 2] * x[i + 2] : 0)) / diagonal[i];
    }
}
