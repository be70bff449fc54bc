using System.Runtime.CompilerServices;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Priors;
using Wallflux.Domain.Physics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>Eight walls with their surroundings and sensors, and the filter coefficients that turn the drives into each plate's flux.</summary>
internal sealed class WallModel
{
    private static readonly LogRange InteriorFilms = LogRange.Between(0.085, 0.2), ExteriorFilms = LogRange.Between(0.022, 0.11);

    private readonly RecordDigest digest;
    private readonly WallPrior prior;
    private readonly LaneLayer[] layers;
    private readonly LaneBuffer coefficients, sunWeights;
    private readonly int width, noiseNode;
    private readonly bool hasOuterPlate;
    private readonly Lanes[] storedHeatVariance;
    private Lanes steadyDifference;

    public WallModel(RecordDigest digest, WallPrior prior)
    {
        (this.digest, this.prior, width) = (digest, prior, digest.Drives.Length * digest.Bank.Terms);
        (layers, storedHeatVariance) = (new LaneLayer[prior.LayerCount], new Lanes[digest.Plates.Length]);
        (coefficients, sunWeights) = (new(2 * width), new(digest.Sun?.Drives.Length ?? 0));
        hasOuterPlate = digest.Plates.Any(plate => !plate.IsInterior);
        InteriorPlate = digest.Plates[0].IsInterior && !digest.Boundaries.InteriorIsAir ? digest.Survey.Sensors.PlateResistance : 0;
        ExteriorPlate = hasOuterPlate && !digest.Boundaries.ExteriorIsAir ? digest.Survey.Sensors.PlateResistance : 0;
        noiseNode = Enumerable.Range(1, digest.Bank.Count).MinBy(node => Math.Abs(Math.Log(digest.Bank.Node(node) * digest.Record.StepSeconds)));
    }

    public ReadOnlySpan<LaneLayer> Layers => layers;

    /// <summary>m2K/W; zero where the surface's own temperature was logged.</summary>
    public Lanes InteriorFilm { get; private set; }

    public Lanes ExteriorFilm { get; private set; }

    /// <summary>The plate's own resistance, where it lies between the surface thermometer and the wall.</summary>
    public double InteriorPlate { get; }

    public double ExteriorPlate { get; }

    /// <summary>The films around a heated patch, which shape the sideways flow even where surface temperatures were logged.</summary>
    public (Lanes Interior, Lanes Exterior) PatchFilms { get; private set; }

    /// <summary>What must be added to the logged temperature difference, K.</summary>
    public Lanes Offset { get; private set; }

    /// <summary>The log of the outer plate's gain over the inner one's, which is sheltered and so sets the scale.</summary>
    public Lanes GainRatio { get; private set; }

    /// <summary>The mean sol-air rise, K.</summary>
    public Lanes SunRise { get; private set; }

    /// <returns>The log likelihood of the wall's given thickness.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Read(ref ScoreReader scores)
    {
        var sensors = digest.Survey.Sensors;
        if (sensors.TemperatureOffsetUncertainty > 0)
            Offset = Math.Sqrt(2) * sensors.TemperatureOffsetUncertainty * scores.Next();
        if (sensors.FluxGainUncertainty > 0 && digest.Plates.Length > 1)
            GainRatio = Math.Sqrt(2) * sensors.FluxGainUncertainty * scores.Next();
        if (digest.Boundaries.InteriorIsAir)
            InteriorFilm = InteriorFilms.At(scores.Next());
        if (digest.Boundaries.ExteriorIsAir)
            ExteriorFilm = ExteriorFilms.At(scores.Next());
        if (digest.Lateral is not null)
            PatchFilms = (InteriorFilms.At(scores.Next()), digest.Boundaries.ExteriorIsAir ? ExteriorFilm : ExteriorFilms.At(scores.Next()));

        var (sky, rise) = digest.Sun?.Read(ref scores, ExteriorFilm, sunWeights.Span) ?? default;
        (steadyDifference, SunRise) = (Offset - sky, rise);
        return prior.Read(ref scores, layers);
    }

    /// <summary>For a plate, one coefficient for each term of each drive. Valid after <see cref="Solve"/>.</summary>
    public Span<Lanes> Coefficients(PlateDigest plate) => coefficients.Span.Slice(plate.IsInterior ? 0 : width, width);

    /// <summary>The flux that the offset and the sky add at a plate.</summary>
    public Lanes SteadyFlux(PlateDigest plate) => Coefficients(plate)[0] * steadyDifference;

    /// <summary>Of the heat that one sample's noise in the nearer thermometer seems to put into the wall.</summary>
    public Lanes StoredHeatVariance(int plate) => storedHeatVariance[plate];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        var (bank, terms) = (digest.Bank, digest.Bank.Terms);
        Span<Lanes> inner = coefficients.Span[..width], outer = coefficients.Span.Slice(width, width);
        var (innerResistance, outerResistance) = (InteriorFilm + All(InteriorPlate), ExteriorFilm + All(ExteriorPlate));
        for (var node = 0; node < terms; node++)
        {
            var (wall, root) = (LaneQuadrupole.Film(innerResistance), Math.Sqrt(bank.Node(node)));
            foreach (ref readonly var layer in layers.AsSpan())
                wall.Append(layer.Resistance, root * layer.RootTime);
            wall.AppendFilm(outerResistance);
            var conductance = Lanes.One / wall.B;
            (inner[node], inner[terms + node], outer[terms + node]) = (wall.D * conductance, -wall.Scale * conductance, -wall.A * conductance);
        }

        for (var p = 0; p < digest.Plates.Length; p++)
        {
            var admittance = digest.Plates[p].IsInterior ? inner : outer[terms..];
            var heat = digest.Plates[p].ThermometerNoise * (admittance[noiseNode] - admittance[0]);
            storedHeatVariance[p] = digest.Record.StepSeconds / bank.Node(noiseNode) * heat * heat;
        }

        if (digest.Lateral is { } lateral)
        {
            lateral.Sample(layers, PatchFilms.Interior, PatchFilms.Exterior, inner[^terms..], outer[^terms..]);
            bank.Fit(inner[^terms..]);
            bank.Fit(outer[^terms..]);
        }

        bank.Fit(inner);
        bank.Fit(inner[terms..]);
        if (hasOuterPlate)
        {
            bank.Fit(outer[terms..]);
            for (var k = 0; k < terms; k++)
                outer[k] = -inner[terms + k];
            Finish(outer, Exp(GainRatio));
        }

        Finish(inner, Lanes.One);
    }

    // The sun acts as the outside temperature does, and a plate's gain scales all that it reads.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(Span<Lanes> plate, Lanes gain)
    {
        var terms = digest.Bank.Terms;
        var weights = sunWeights.Span;
        for (var drive = 0; drive < weights.Length; drive++)
        {
            for (var k = 0; k < terms; k++)
                plate[(2 + drive) * terms + k] = weights[drive] * plate[terms + k];
        }

        foreach (ref var coefficient in plate)
            coefficient *= gain;
    }
}
