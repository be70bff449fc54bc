using MathNet.Numerics.LinearAlgebra;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.GreyBox;

/// <summary>A network's energy balance, C dT/dt = -G T + B u, with the inner surface's temperature as the reading.</summary>
internal sealed class RcEquations
{
    // Inputs, in the order of GreyBoxSeries.Inputs.
    private const int Flux = 0, Inside = 1, Outside = 2, InputCount = 3;

    // Nodes. Deep is the outer mass of structures 3 and 5, and in structure 2 the one mass, midway between two massless zones.
    private const int Heated = 0, Unheated = 1, Deep = 2, NodeCount = 3;

    private readonly double[,] conductance = new double[NodeCount, NodeCount], gains = new double[NodeCount, InputCount];
    private readonly double[] output = new double[NodeCount], feedthrough = new double[InputCount];

    private RcEquations(RcStructure structure, Dictionary<string, double> values, double exteriorFilm)
    {
        var (ri, outer, lateral) = (values["ri"], values["re"] + exteriorFilm, RcStructure.IsLateral(structure.Number));

        // A measured flux enters the wall whole; an applied one is shared with the room.
        var applied = values.TryGetValue("rsi", out var film);
        var share = applied ? film / (ri + film) : 1;
        (gains[Heated, Flux], output[Heated], feedthrough[Flux], feedthrough[Inside]) = (share, share, share * ri, 1 - share);
        if (applied)
            Bound(Heated, Inside, ri + film);
        if (lateral)
            Bound(Unheated, Inside, ri + (applied ? film : Boundaries.InteriorFilm));

        foreach (var zone in lateral ? [Heated, Unheated] : (int[])[Heated])
        {
            // Each zone has its own path outside, which (A.18) counts only once.
            Bound(structure.HasOuterMass ? Deep : zone, Outside, outer);
            if (structure.HasOuterMass)
                Link(zone, Deep, values["rm"]);
            if (structure.Number == 2)
                Link(zone, Deep, values["rLateral"] / 2);
        }

        if (structure.Number is 4 or 5)
            Link(Heated, Unheated, values["rLateral"]);
        if (structure.Number == 2)
        {
            Eliminate(Heated);
            Eliminate(Unheated);
        }
    }

    /// <returns>Null where the values are beyond floating point.</returns>
    public static ModalSystem? SystemOf(RcStructure structure, Dictionary<string, double> values, GreyBoxSeries series)
    {
        if (values.Values.Any(value => !(Math.Abs(value) < 1e14)) || values["c1"] < 1e-6)
            return null;

        // Capacities are per square metre of one zone, so a mass that both zones share counts twice.
        var c1 = values["c1"];
        (int Node, double Capacity)[] masses = structure.Number switch
        {
            1 => [(Heated, c1)],
            2 => [(Deep, 2 * c1)],
            3 => [(Heated, c1), (Deep, values["c2"])],
            4 => [(Heated, c1), (Unheated, c1)],
            _ => [(Heated, c1), (Unheated, c1), (Deep, 2 * values["c2"])],
        };

        // Initial temperatures are offsets from the steady profile between the first inner and outer readings.
        var (inner, outer) = (series.Measured[0], series.Inputs[Outside][0]);
        var (ri, rm) = (values["ri"], values.GetValueOrDefault("rm"));
        double Steady(int node) => double.Lerp(inner, outer, (ri + (node == Deep ? rm : 0)) / (ri + rm + values["re"] + series.ExteriorFilm));
        return new RcEquations(structure, values, series.ExteriorFilm).Diagonalise(
            [.. masses.Select(mass => mass.Node)],
            [.. masses.Select(mass => Math.Sqrt(mass.Capacity))],
            [.. masses.Select((_, i) => values[RcStructure.NoiseNames[i]])],
            [.. masses.Select((mass, i) => Steady(mass.Node) + values[RcStructure.OffsetNames[i]])]);
    }

    // In the coordinates sqrt(C) T the system's matrix is symmetric, so its modes are real and orthogonal.
    private ModalSystem? Diagonalise(int[] nodes, double[] roots, double[] noises, double[] initial)
    {
        var size = nodes.Length;
        var matrix = Matrix<double>.Build.Dense(size, size, (i, j) => conductance[nodes[i], nodes[j]] / (roots[i] * roots[j]));
        if (!matrix.ForAll(double.IsFinite))
            return null;
        var modes = matrix.Evd(Symmetricity.Symmetric);
        var system = new ModalSystem(new double[size], new double[size][], new double[size][], new double[size], feedthrough, new double[size]);
        for (var mode = 0; mode < size; mode++)
            (system.Rates[mode], system.Gains[mode], system.Diffusion[mode]) = (modes.EigenValues[mode].Real, new double[InputCount], new double[size]);
        for (var i = 0; i < size; i++)
        {
            var noise = roots[i] * noises[i];
            for (var mode = 0; mode < size; mode++)
            {
                var part = modes.EigenVectors.At(i, mode);
                system.Output[mode] += part * output[nodes[i]] / roots[i];
                system.Initial[mode] += part * roots[i] * initial[i];
                for (var other = 0; other < size; other++)
                    system.Diffusion[mode][other] += part * modes.EigenVectors.At(i, other) * noise * noise;
                for (var input = 0; input < InputCount; input++)
                    system.Gains[mode][input] += part * gains[nodes[i], input] / roots[i];
            }
        }

        return system.Rates.All(rate => rate > 0) ? system : null;
    }

    private void Bound(int node, int input, double resistance)
    {
        conductance[node, node] += 1 / resistance;
        gains[node, input] += 1 / resistance;
    }

    private void Link(int a, int b, double resistance)
    {
        conductance[a, a] += 1 / resistance;
        conductance[b, b] += 1 / resistance;
        conductance[a, b] = conductance[b, a] = -1 / resistance;
    }

    // A massless zone follows the mass and the inputs at once (A.5, A.7).
    private void Eliminate(int zone)
    {
        var coupling = -conductance[zone, Deep] / conductance[zone, zone];
        conductance[Deep, Deep] += coupling * conductance[zone, Deep];
        output[Deep] += coupling * output[zone];
        for (var input = 0; input < InputCount; input++)
        {
            gains[Deep, input] += coupling * gains[zone, input];
            feedthrough[input] += output[zone] * gains[zone, input] / conductance[zone, zone];
        }
    }
}
