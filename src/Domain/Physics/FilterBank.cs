using System.Runtime.CompilerServices;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Physics;

/// <summary>
/// Fixed first-order filters that can stand in for any wall. A wall's admittances have poles on the negative real axis only, so
/// H(s) = c0 + sum ck s / (s + pk) holds closely for one log-spaced set of rates pk. Matching H at s = pk gives the least-squares
/// coefficients (Meier and Luenberger 1967) from real arithmetic alone, with a relative error near exp(-pi^2 / (2 Spacing)).
/// </summary>
internal sealed class FilterBank
{
    private const double Spacing = 0.55, SlowestSeconds = 16 * 86400;

    // A thick layer has poles without end, and the mass of any beyond the bank would err at every frequency. Widening steps reach them cheaply.
    private static readonly double[] FastSpacings = [0.65, 0.85, 1.1, 1.5, 2.1, 3.2];

    private readonly double[] rates, fit;

    /// <param name="fastestSeconds">The shortest time constant that the bank must resolve at full accuracy.</param>
    public FilterBank(double fastestSeconds)
    {
        var count = (int)Math.Round(Math.Log(SlowestSeconds / Require.Positive(fastestSeconds)) / Spacing);
        var rate = 1 / SlowestSeconds;
        rates = [rate, .. Enumerable.Repeat(Spacing, Math.Max(count, 8)).Concat(FastSpacings).Select(spacing => rate *= Math.Exp(spacing))];

        // The Cauchy matrix 1 / (pj + pk) is ill-conditioned, but its inverse has a closed form that loses no digits.
        var residues = rates.Select(p => rates.Aggregate(2 * p, (product, other) => other == p ? product : product * (p + other) / (p - other))).ToArray();
        fit = LaneProducts.Group(Count, Count, (k, j) => residues[k] * residues[j] / ((rates[k] + rates[j]) * rates[j]));
    }

    /// <summary>The filters' rates, slowest first, 1/s.</summary>
    public ReadOnlySpan<double> Rates => rates;

    public int Count => rates.Length;

    /// <summary>The coefficients of one transfer function: its steady value, then one for each filter.</summary>
    public int Terms => rates.Length + 1;

    /// <summary>The Laplace variable at which term <paramref name="index"/> is sampled: zero, then each rate.</summary>
    public double Node(int index) => index == 0 ? 0 : rates[index - 1];

    /// <summary>Turns a transfer function's values at the nodes into its coefficients, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public void Fit(Span<Lanes> values)
    {
        Span<Lanes> dynamic = values.Slice(1, Count), coefficients = stackalloc Lanes[LaneProducts.Padded(Count, 8)];
        foreach (ref var value in dynamic)
            value -= values[0];
        LaneProducts.Multiply(fit, dynamic, coefficients);
        coefficients[..Count].CopyTo(dynamic);
    }
}
