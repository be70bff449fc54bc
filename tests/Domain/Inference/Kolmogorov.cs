namespace Wallflux.Domain.Tests.Inference;

internal static class Kolmogorov
{
    /// <summary>The Kolmogorov-Smirnov test at the 0.1 % level.</summary>
    /// <param name="effectiveSize">For correlated draws.</param>
    public static bool Accepts(double[] draws, Func<double, double> distribution, double? effectiveSize = null) =>
        draws.Order().Select((x, rank) => Math.Abs(distribution(x) - (rank + 0.5) / draws.Length)).Max() * Math.Sqrt(effectiveSize ?? draws.Length) < 1.95;
}
