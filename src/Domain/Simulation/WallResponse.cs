using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Simulation;

/// <summary>
/// A wall's response to the temperature beyond either film. A flux on a face acts as that temperature raised by the flux times the film's resistance.
/// Lanes hold the outputs: the fluxes through both faces, the temperature at one interface, and the input itself.
/// </summary>
/// <param name="layers">Inside first, with both films.</param>
/// <param name="split">How many of them lie inside the interface.</param>
internal sealed class WallResponse(Layer[] layers, int split, double stepSeconds, int rows)
{
    public const int InnerFlux = 0, OuterFlux = 1, Interface = 2, Input = 3;

    private readonly FilterBank bank = new(Math.Min(stepSeconds, 300) / 8);

    public Lanes FromInside(double s, double wavenumberSquared)
    {
        var (whole, inner, outer) = Quadrupoles(s, wavenumberSquared);
        return Outputs(whole.InnerAdmittance.Real, whole.Transmittance.Real, Math.Exp(-inner.Depth.Real) * outer.B.Real / whole.B.Real);
    }

    public Lanes FromOutside(double s)
    {
        var (whole, inner, outer) = Quadrupoles(s, 0);
        return Outputs(-whole.Transmittance.Real, -whole.OuterAdmittance.Real, Math.Exp(-outer.Depth.Real) * inner.B.Real / whole.B.Real);
    }

    /// <summary>Each row's means under a smooth input, from a steady state where the input begins.</summary>
    /// <param name="means">Of the input, <paramref name="substeps"/> to a row, ending with the record.</param>
    public Lanes[] To(double[] means, int substeps, Func<double, Lanes> transfer)
    {
        var (coefficients, first) = (Fit(transfer), means.Length - rows * substeps);
        var spans = Enumerable.Range(0, rows).Select(row => (first + row * substeps, first + (row + 1) * substeps)).ToArray();
        var filtered = FilteredSeries.Means(bank, means, stepSeconds / substeps, [.. Enumerable.Repeat(means[0], bank.Count)], spans);
        return [.. filtered.Select(row => LaneMath.Dot(row, coefficients))];
    }

    /// <summary>Each row's means under a unit input that is on between two times. A filter's output after a step is exp(-p t), which integrates exactly.</summary>
    public Lanes[] ToPulse(double on, double off, Func<double, Lanes> transfer)
    {
        var coefficients = Fit(transfer);
        Lanes Integral(double seconds)
        {
            var sum = coefficients[0] * Math.Max(seconds, 0);
            for (var k = 1; k < bank.Terms && seconds > 0; k++)
                sum += coefficients[k] * ((1 - Math.Exp(-bank.Node(k) * seconds)) / bank.Node(k));
            return sum;
        }

        var integrals = Enumerable.Range(0, rows + 1).Select(row => Integral(row * stepSeconds - on) - Integral(row * stepSeconds - off)).ToArray();
        return [.. integrals.Zip(integrals.Skip(1), (before, after) => (after - before) / stepSeconds)];
    }

    private static Lanes Outputs(double innerFlux, double outerFlux, double atInterface) =>
        System.Runtime.Intrinsics.Vector512.Create(innerFlux, outerFlux, atInterface, 1, 0, 0, 0, 0);

    private (Quadrupole Whole, Quadrupole Inner, Quadrupole Outer) Quadrupoles(double s, double wavenumberSquared) =>
        (Quadrupole.Of(layers, s, wavenumberSquared), Quadrupole.Of(layers.AsSpan(..split), s, wavenumberSquared), Quadrupole.Of(layers.AsSpan(split..), s, wavenumberSquared));

    private Lanes[] Fit(Func<double, Lanes> transfer)
    {
        var values = Enumerable.Range(0, bank.Terms).Select(node => transfer(bank.Node(node))).ToArray();
        bank.Fit(values);
        return values;
    }
}
