using System.Runtime.CompilerServices;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Surrogates;
using Wallflux.Domain.Methods.Priors;
using Wallflux.Domain.Physics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>One build-up's fluxes at each level of fidelity, from the normal scores of its prior. One thread uses an instance at a time.</summary>
internal sealed class WallSolver
{
    // Under the heater's cover, and in any wind.
    private static readonly LogRange InteriorFilm = LogRange.Between(0.06, 0.25), ExteriorFilm = LogRange.Between(0.025, 0.13);

    private readonly WallPrior prior;
    private readonly LaneLayer[] layers;
    private readonly Lanes[] inner, across, outer, product;
    private Lanes interiorFilm, exteriorFilm;

    public WallSolver(Experiment experiment, Structure structure)
    {
        (Experiment, Structure) = (experiment, structure);
        var hasWidth = experiment.Finest == Fidelity.ThreeDimensional;
        prior = new(structure, experiment.Survey.Wall, samplesThickness: hasWidth);
        (layers, product) = (new LaneLayer[prior.LayerCount], new Lanes[LaneProducts.Padded(experiment.Blocks.Length, Width)]);
        (inner, across, outer) = (new Lanes[experiment.Bank.Terms], new Lanes[experiment.Bank.Terms], new Lanes[experiment.Bank.Terms]);
        var reader = new ScoreReader(new Lanes[5 * layers.Length]);
        prior.Read(ref reader, layers);
        Dimension = reader.Taken + (hasWidth ? 2 : 0);
    }

    public Experiment Experiment { get; }

    public Structure Structure { get; }

    public int Dimension { get; }

    /// <returns>The log likelihood of the wall's given thickness.</returns>
    public Lanes Load(ReadOnlySpan<Lanes> scores)
    {
        var reader = new ScoreReader(scores);
        var thickness = prior.Read(ref reader, layers);
        if (reader.Taken < Dimension)
            (interiorFilm, exteriorFilm) = (InteriorFilm.At(reader.Next()), ExteriorFilm.At(reader.Next()));
        return thickness;
    }

    public Layer[] LayersAt(double[] point)
    {
        Load([.. point.Select(All)]);
        return [.. layers.Select(layer => layer[0])];
    }

    public double[][] Solve(Fidelity level, double[][] points) => LaneBatches.Map(points, Experiment.Measured.Length, (scores, fluxes) =>
    {
        Load(scores);
        Solve(level, fluxes);
    });

    /// <summary>The fluxes of the walls last loaded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Fidelity level, Span<Lanes> fluxes)
    {
        fluxes.Clear();
        FitAdmittances(level);
        Add(Experiment.InsideRows, inner, across, 1, fluxes);
        Add(Experiment.OutsideRows, across, outer, -1, fluxes);
        if (level == Fidelity.ThreeDimensional)
        {
            Experiment.Lateral!.Sample(layers, interiorFilm, exteriorFilm, inner, outer);
            FitAndAdd(Experiment.RiseRows, fluxes);
        }

        if (Experiment.Profile == InitialProfile.Polynomial)
        {
            Experiment.Opening.Sample(layers, Experiment.Bank, inner, outer);
            FitAndAdd(Experiment.StepRows, fluxes);
        }
    }

    /// <summary>For each plate, the coefficients of its flux's response to the inner and to the outer temperature.</summary>
    public (double[] Inside, double[] Outside)[] Responses(double[] point)
    {
        LayersAt(point);
        FitAdmittances(Fidelity.OneDimensional);
        static double[] First(Lanes[] values, double sign) => [.. values.Select(value => sign * value[0])];
        return [.. Experiment.Plates.Select(plate => plate == ChannelRole.InteriorHeatFlux ? (First(inner, 1), First(across, -1)) : (First(across, 1), First(outer, -1)))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitAdmittances(Fidelity level)
    {
        var bank = Experiment.Bank;
        for (var node = 0; node < bank.Terms; node++)
        {
            var wall = level == Fidelity.Network ? RcNetwork.At(layers, bank.Node(node)) : Continuous(bank.Node(node));
            (inner[node], across[node], outer[node]) = (wall.InnerAdmittance, wall.Transmittance, wall.OuterAdmittance);
        }

        bank.Fit(inner);
        bank.Fit(across);
        bank.Fit(outer);
    }

    private LaneQuadrupole Continuous(double s)
    {
        var wall = LaneQuadrupole.Film(Lanes.Zero);
        foreach (var layer in layers)
            wall.Append(layer.Resistance, Math.Sqrt(s) * layer.RootTime);
        return wall;
    }

    private void FitAndAdd(double[] rows, Span<Lanes> fluxes)
    {
        Experiment.Bank.Fit(inner);
        Experiment.Bank.Fit(outer);
        Add(rows, inner, outer, 1, fluxes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(double[] rows, Lanes[] atInnerPlate, Lanes[] atOuterPlate, double sign, Span<Lanes> fluxes)
    {
        var blocks = Experiment.Blocks.Length;
        for (var p = 0; p < Experiment.Plates.Length; p++)
        {
            LaneProducts.Multiply(rows, Experiment.Plates[p] == ChannelRole.InteriorHeatFlux ? atInnerPlate : atOuterPlate, product);
            for (var i = 0; i < blocks; i++)
                fluxes[p * blocks + i] = MulAdd(sign, product[i], fluxes[p * blocks + i]);
        }
    }
}
