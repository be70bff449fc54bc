using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Physics;

/// <summary>
/// The response at the centre of a uniformly heated patch on a wide wall, as a weighted sum of the responses to a few lateral
/// wavenumbers alpha. Any wall's response is a sum of terms k^2 / (alpha^2 + k^2), whose centre value under a disc of radius a is
/// 1 - k a K1(k a), so weights fitted to that family serve every wall.
/// </summary>
internal sealed class PatchCentre
{
    private const int Nodes = 10, Angles = 12, Samples = 60;

    /// <param name="size">The side or the diameter, m.</param>
    public PatchCentre(PatchShape shape, double size)
    {
        // In units of the half size. The films keep k above about 2 per metre in any wall.
        var half = Require.Positive(size) / 2;
        var (lowest, highest) = (Math.Min(2.5 * half, 0.75), 13.0);
        double[] nodes = [0, .. Generate.LogSpaced(Nodes - 1, Math.Log10(lowest), Math.Log10(highest)).Select(alpha => alpha * alpha)];

        // A square is a disc whose radius varies with the angle. A wave in time turns k by up to 45 degrees.
        double[] radii = shape == PatchShape.Disc ? [1] : [.. Enumerable.Range(0, Angles).Select(i => 1 / Math.Cos((i + 0.5) / Angles * Math.PI / 4))];
        var family = (
            from k in Generate.LogSpaced(Samples, Math.Log10(0.8 * lowest), 2.5)
            from turn in (double[])[0, Math.PI / 4]
            let root = Complex.FromPolarCoordinates(k, turn)
            let centre = radii.Aggregate(Complex.Zero, (sum, radius) => sum + 1 - root * radius * SpecialFunctions.BesselK(1, root * radius)) / radii.Length
            let weight = turn == 0 ? 1 : 0.1
            from part in (Func<Complex, double>[])[value => value.Real, value => value.Imaginary]
            select (Row: nodes.Skip(1).Select(node => weight * part(root * root / (node + root * root) - 1)).ToArray(), Value: weight * part(centre - 1))).ToArray();

        // The weights sum to one exactly, so that a wall without lateral flow is one-dimensional.
        var fitted = Matrix<double>.Build.DenseOfRowArrays(family.Select(sample => sample.Row)).QR()
            .Solve(CreateVector.DenseOfEnumerable(family.Select(sample => sample.Value)));
        Weights = [1 - fitted.Sum(), .. fitted];
        WavenumbersSquared = [.. nodes.Select(node => node / (half * half))];
    }

    /// <summary>1/m2. The first is zero.</summary>
    public double[] WavenumbersSquared { get; }

    public double[] Weights { get; }

    /// <param name="response">Given a squared wavenumber.</param>
    public Complex Of(Func<double, Complex> response) =>
        WavenumbersSquared.Zip(Weights).Aggregate(Complex.Zero, (sum, node) => sum + node.Second * response(node.First));
}
