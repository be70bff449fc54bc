using System.Numerics;
using System.Runtime.CompilerServices;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>Marches one circuit in each vector lane through a series, by the bilinear transform (Gori's (3) and (6)). Not thread-safe.</summary>
internal sealed class CircuitLanes(LumpedSeries series, int masses)
{
    // Each mass's next temperature weighs the two present ones and the two boundaries' sums over the step.
    private readonly Lanes first = new(), second = new();
    private readonly Vector<double>[] residuals = new Vector<double>[series.Plates[0].Blocks];
    private readonly Vector<double>[] inner = new Vector<double>[series.Count], outer = new Vector<double>[series.Count];

    /// <summary>The innermost mass's temperature by row, after <see cref="March()"/>.</summary>
    public ReadOnlySpan<Vector<double>> InnerMass => inner;

    public ReadOnlySpan<Vector<double>> OuterMass => outer;

    public void Load(int lane, in Circuit circuit)
    {
        var (g1, g2, m1) = (1 / circuit.R1, 1 / circuit.R2, 2 * circuit.C1 / series.StepSeconds);
        var d1 = m1 + g1 + g2;
        if (masses == 1)
        {
            first.Set(lane, 2 * m1 / d1 - 1, 0, g1 / d1, g2 / d1, circuit.T1, g1);
            second.Set(lane, 2 * m1 / d1 - 1, 0, g1 / d1, g2 / d1, circuit.T1, -g2);
            return;
        }

        var (g3, m2) = (1 / circuit.R3, 2 * circuit.C2 / series.StepSeconds);
        var d2 = m2 + g2 + g3;

        // d1 d2 - g2^2, arranged not to cancel when R2 is small.
        var inverse = 1 / ((m1 + g1) * d2 + g2 * (m2 + g3));
        first.Set(lane, 2 * m1 * d2 * inverse - 1, 2 * m2 * g2 * inverse, g1 * d2 * inverse, g3 * g2 * inverse, circuit.T1, g1);
        second.Set(lane, 2 * m1 * g2 * inverse, 2 * m2 * d1 * inverse - 1, g1 * g2 * inverse, g3 * d1 * inverse, circuit.T2, -g3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void March()
    {
        ReadOnlySpan<double> inside = series.Inside, outside = series.Outside;
        Span<Vector<double>> inners = inner, outers = outer;
        Vector<double> a11 = new(first.FromInner), a12 = new(first.FromOuter), b11 = new(first.FromInside), b12 = new(first.FromOutside);
        Vector<double> a21 = new(second.FromInner), a22 = new(second.FromOuter), b21 = new(second.FromInside), b22 = new(second.FromOutside);
        Vector<double> t1 = new(first.Initial), t2 = new(second.Initial);
        (inners[0], outers[0]) = (t1, t2);
        for (var row = 1; row < inside.Length; row++)
        {
            Vector<double> u = new(inside[row] + inside[row - 1]), v = new(outside[row] + outside[row - 1]);
            var next = b11 * u + b12 * v + a11 * t1 + a12 * t2;
            t2 = b21 * u + b22 * v + a22 * t2 + a21 * t1;
            t1 = next;
            inners[row] = t1;
            outers[row] = t2;
        }
    }

    /// <summary>Marches one circuit, in the first lane.</summary>
    public void March(in Circuit circuit)
    {
        Load(0, circuit);
        March();
    }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<Vector<double>> Residuals(PlateSeries plate)
    {
        plate.Residuals(plate.IsInterior ? inner : outer, new((plate.IsInterior ? first : second).Conductance), residuals);
        return residuals;
    }

    /// <summary>The first lane's flux by row: Gori's (4) and (9).</summary>
    public double[] Flux(PlateSeries plate) => plate.IsInterior
        ? [.. inner.Select((mass, row) => first.Conductance[0] * (series.Inside[row] - mass[0]))]
        : [.. outer.Select((mass, row) => second.Conductance[0] * (series.Outside[row] - mass[0]))];

    private sealed class Lanes
    {
        public readonly double[] FromInner = Row(), FromOuter = Row(), FromInside = Row(), FromOutside = Row(), Initial = Row(), Conductance = Row();

        public void Set(int lane, double fromInner, double fromOuter, double fromInside, double fromOutside, double initial, double conductance)
        {
            (FromInner[lane], FromOuter[lane], FromInside[lane], FromOutside[lane]) = (fromInner, fromOuter, fromInside, fromOutside);
            (Initial[lane], Conductance[lane]) = (initial, conductance);
        }

        private static double[] Row() => new double[Vector<double>.Count];
    }
}
