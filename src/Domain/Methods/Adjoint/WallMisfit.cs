using System.Runtime.CompilerServices;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.HeatedSurface;

namespace Wallflux.Domain.Methods.Adjoint;

/// <summary>
/// Half the time integral of the squared errors in the surfaces' temperatures, K2 s, and its exact gradient from the discrete adjoint.
/// Linear elements with lumped mass M and implicit Euler steps give (M/dt + K) T[n] = M/dt T[n-1] + f[n]. One thread uses an instance at a time.
/// </summary>
internal sealed class WallMisfit
{
    private const int ElementsPerLayer = 8;

    // Elements lengthen away from the heat. A film this thin, m2K/W, imposes the outer surface's temperature.
    private const double Grading = 1.3, LeastFilm = 1e-6;

    private static readonly double[] Shares =
        [.. Enumerable.Range(0, ElementsPerLayer).Select(e => Math.Pow(Grading, e) * (Grading - 1) / (Math.Pow(Grading, ElementsPerLayer) - 1))];

    private readonly (int Node, double[] Measured)[] faces;
    private readonly double[] conductance, capacity, mass, inversePivot, ratio;
    private readonly double[][] states;
    private readonly double step, outerFilm, pastOutside;
    private readonly int last;

    public WallMisfit(HeatedSeries test, FixedLayers wall)
    {
        (Test, Wall, step, outerFilm, last) = (test, wall, test.Record.StepSeconds, Math.Max(test.OuterFilm, LeastFilm), wall.Count * ElementsPerLayer);
        var fitsOuter = test.Drive.Boundaries.ExteriorIsAir && test.Record.Has(ChannelRole.ExteriorSurfaceTemperature);
        faces = fitsOuter ? [(0, test.Surface), (last, test.Record[ChannelRole.ExteriorSurfaceTemperature].ToArray())] : [(0, test.Surface)];
        pastOutside = test.PastOutside;
        (conductance, capacity, ratio, mass, inversePivot) = (new double[last], new double[last], new double[last], new double[last + 1], new double[last + 1]);
        states = [.. Enumerable.Range(0, test.Record.Count + 1).Select(_ => new double[last + 1])];
    }

    public HeatedSeries Test { get; }

    public FixedLayers Wall { get; }

    public long Evaluations { get; private set; }

    /// <summary>The misfit that the thermometers' noise alone would leave.</summary>
    public double NoiseMisfit => faces.Sum(face =>
        step / 2 * face.Measured.Count(double.IsFinite) * Math.Pow(face.Node == 0 ? Test.Noise : Series.Noise(face.Measured), 2));

    public double Value(double[] point)
    {
        March(point);
        var squares = 0.0;
        for (var face = 0; face < faces.Length; face++)
        {
            for (var sample = 0; sample < Test.Record.Count; sample++)
                squares += Error(face, sample) * Error(face, sample);
        }

        return squares * step / 2;
    }

    /// <summary>The inner surface's mean temperature in each sample.</summary>
    public double[] Predict(double[] point)
    {
        March(point);
        return [.. Enumerable.Range(0, Test.Record.Count).Select(sample => Mean(0, sample))];
    }

    /// <summary>With respect to the scores, at the point last given to <see cref="Value"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Gradient()
    {
        var (adjoint, byResistance, byCapacity) = (new double[last + 1], new double[last], new double[last]);
        for (var n = states.Length - 1; n > 0; n--)
        {
            LoadAdjoint(adjoint, n);
            Solve(adjoint);
            var (now, before) = (states[n], states[n - 1]);
            for (var e = 0; e < last; e++)
            {
                byResistance[e] += conductance[e] * (adjoint[e] - adjoint[e + 1]) * (now[e] - now[e + 1]);
                byCapacity[e] -= capacity[e] * (adjoint[e] * (now[e] - before[e]) + adjoint[e + 1] * (now[e + 1] - before[e + 1]));
            }
        }

        LoadAdjoint(adjoint, 0);
        AddRestingState(adjoint, byResistance);
        return [.. Wall.Priors.Select((prior, j) => prior.Spread * (j % 2 == 0 ? byResistance : byCapacity).Skip(j / 2 * ElementsPerLayer).Take(ElementsPerLayer).Sum())];
    }

    // The first profile is linear in resistance, so it too moves with each element's.
    private void AddRestingState(double[] adjoint, double[] byResistance)
    {
        var (rest, total) = (states[0], conductance.Sum(g => 1 / g) + outerFilm);
        var (whole, beyond) = (adjoint.Zip(rest, (weight, temperature) => weight * (rest[0] - temperature)).Sum(), 0.0);
        for (var e = last - 1; e >= 0; e--)
        {
            beyond += adjoint[e + 1];
            byResistance[e] += whole / (total * conductance[e]) - beyond * (rest[e] - rest[e + 1]);
        }
    }

    // State n ends sample n - 1 and begins sample n.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadAdjoint(double[] adjoint, int n)
    {
        for (var node = 0; node <= last; node++)
            adjoint[node] *= mass[node];
        for (var face = 0; face < faces.Length; face++)
            adjoint[faces[face].Node] += step / 2 * ((n > 0 ? Error(face, n - 1) : 0) + (n < states.Length - 1 ? Error(face, n) : 0));
    }

    private double Mean(int node, int sample) => (states[sample][node] + states[sample + 1][node]) / 2;

    private double Error(int face, int sample) => double.IsNaN(faces[face].Measured[sample]) ? 0 : Mean(faces[face].Node, sample) - faces[face].Measured[sample];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void March(double[] point)
    {
        Evaluations++;
        Assemble(point);
        var flux = (Test.FirstSurface - pastOutside) / (Wall.Resistance(point) + outerFilm);
        states[0][0] = Test.FirstSurface;
        for (var e = 0; e < last; e++)
            states[0][e + 1] = states[0][e] - flux / conductance[e];
        for (var n = 1; n < states.Length; n++)
        {
            var (now, before) = (states[n], states[n - 1]);
            for (var node = 0; node <= last; node++)
                now[node] = mass[node] * before[node];
            now[0] += Test.Source[n - 1];
            now[last] += Test.Outside[n - 1] / outerFilm;
            Solve(now);
        }
    }

    // Capacities are kept as the half that each of an element's nodes takes, over the time step.
    private void Assemble(double[] point)
    {
        var layers = Wall.At(point);
        for (var e = 0; e < last; e++)
        {
            var (layer, share) = (layers[e / ElementsPerLayer], Shares[e % ElementsPerLayer]);
            (conductance[e], capacity[e]) = (1 / (share * layer.Resistance), share * layer.Capacity / (2 * step));
        }

        for (var node = 0; node <= last; node++)
        {
            mass[node] = (node > 0 ? capacity[node - 1] : 0) + (node < last ? capacity[node] : 0);
            var inward = node > 0 ? conductance[node - 1] * (1 - ratio[node - 1]) : Test.InnerCoefficient;
            inversePivot[node] = 1 / (mass[node] + inward + (node < last ? conductance[node] : 1 / outerFilm));
            if (node < last)
                ratio[node] = conductance[node] * inversePivot[node];
        }
    }

    // The matrix is symmetric, so one factorisation serves the state and its adjoint.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(double[] values)
    {
        var carried = values[0];
        for (var node = 1; node <= last; node++)
            values[node] = carried = double.MultiplyAddEstimate(ratio[node - 1], carried, values[node]);
        values[last] = carried *= inversePivot[last];
        for (var node = last - 1; node >= 0; node--)
            values[node] = carried = double.MultiplyAddEstimate(ratio[node], carried, values[node] * inversePivot[node]);
    }
}
