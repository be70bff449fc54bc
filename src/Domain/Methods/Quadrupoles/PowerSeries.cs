using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>A sum of powers of time fitted to a temperature's rise, whose Laplace transform is known (Francois 2020, equations 10 and 11).</summary>
internal sealed class PowerSeries
{
    private readonly double[] powers, weights;
    private readonly double duration;

    private PowerSeries(double[] rise, double step, double[] powers)
    {
        (this.powers, duration) = (powers, rise.Length * step);
        var design = Matrix<double>.Build.Dense(rise.Length, powers.Length, (i, j) => Math.Pow((i + 0.5) / rise.Length, powers[j]));
        weights = [.. design.QR().Solve(CreateVector.Dense(rise)).Select((alpha, j) => alpha * SpecialFunctions.Gamma(powers[j] + 1))];
    }

    /// <summary>In t^(1/j), for the heated face.</summary>
    public static PowerSeries Roots(double[] rise, double step) => new(rise, step, [.. Enumerable.Range(1, 7).Select(j => 1.0 / j)]);

    public static PowerSeries Polynomial(double[] rise, double step) => new(rise, step, [1, 2, 3, 4]);

    public Complex Transform(Complex s) => powers.Select((power, j) => weights[j] / (s * Complex.Pow(s * duration, power))).Aggregate(Complex.Add);
}
