using System.Numerics;
using MathNet.Numerics;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Tests.Physics;

public sealed class DeHoogTests
{
    [Fact]
    public void InvertsKnownPairs()
    {
        (Func<Complex, Complex> Transform, Func<double, double> Function)[] pairs =
        [
            (s => 1 / (s * s), t => t),
            (s => 1 / (s + 1), t => Math.Exp(-t)),
            (s => 1 / (s * s + 1), Math.Sin),
            (s => 1 / Complex.Sqrt(s), t => 1 / Math.Sqrt(Math.PI * t)),
            (s => Complex.Exp(-Complex.Sqrt(s)) / s, t => SpecialFunctions.Erfc(0.5 / Math.Sqrt(t))),
        ];
        double[] times = [-1, 0.01, 0.03, 0.2, 0.5, 1, 2, 3, 6];
        foreach (var (transform, function) in pairs)
        {
            foreach (var (time, value) in times.Zip(DeHoog.Invert(transform, times)))
                Assert.Equal(time > 0 ? function(time) : 0, value, 1e-6);
        }
    }
}
