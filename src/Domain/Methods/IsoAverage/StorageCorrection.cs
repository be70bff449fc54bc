using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.IsoAverage;

/// <summary>ISO 9869-1's correction of the inner flux for heat that went into the wall's mass.</summary>
internal sealed class StorageCorrection
{
    // Tabulated heat capacities, and the layers' places in the resistance.
    private const double FactorUncertainty = 0.2;

    private readonly double[] heat;
    private readonly int perDay;
    private readonly double step;

    public StorageCorrection(WallRecord record, Layer[] layers, Boundaries boundaries)
    {
        (InteriorFactor, ExteriorFactor) = Factors(layers, boundaries);
        (step, perDay) = (record.StepSeconds, Math.Max(1, (int)Math.Round(86400 / record.StepSeconds)));
        var (inside, outside) = (Series.Bridged(record[boundaries.Interior]), Series.Bridged(record[boundaries.Exterior]));
        heat = [.. inside.Zip(outside, (ti, te) => InteriorFactor * ti + ExteriorFactor * te)];
    }

    /// <summary>J/m2K.</summary>
    public double InteriorFactor { get; }

    /// <summary>J/m2K.</summary>
    public double ExteriorFactor { get; }

    public static Layer[] LayersOf(WallDescription wall) => Layer.AllOf(wall) ?? throw new UnusableDataException(
        "missingLayers",
        "The storage correction needs every layer's thickness, conductivity and volumetricHeatCapacity under wall.layers. Give them, or use iso-dynamic, which needs none.");

    /// <summary>The mean flux into storage over a span, W/m2, from its first and last 24 h; zero for a day or less.</summary>
    public double Flux(int first, int end) => end - first <= perDay
        ? 0
        : (Series.Mean(heat.AsSpan(end - perDay, perDay)) - Series.Mean(heat.AsSpan(first, perDay))) / ((end - first) * step);

    /// <summary>What the correction leaves in doubt: its factors, and the day's worth of change that lies outside the two daily means.</summary>
    public EndOfTestCheck Check(double correctedFlux) => EndOfTest.Within(
        "storageCorrection",
        Math.Abs(Flux(0, heat.Length) / correctedFlux) * double.Hypot(FactorUncertainty, (double)perDay / (heat.Length - perDay)),
        "The uncertainty of the storage correction over the heat passed through.");

    private static (double Interior, double Exterior) Factors(Layer[] layers, Boundaries boundaries)
    {
        var total = layers.Sum(layer => layer.Resistance) + boundaries.FilmsMeasured;
        var (inside, interior, exterior) = (boundaries.InteriorIsAir ? Boundaries.InteriorFilm / total : 0, 0.0, 0.0);
        foreach (var layer in layers)
        {
            var own = layer.Resistance / total;
            var outside = 1 - inside - own;
            interior += layer.Capacity * (outside + own * own / 3 - inside * outside);
            exterior += layer.Capacity * (own * (1.0 / 6 + (inside + outside) / 3) + inside * outside);
            inside += own;
        }

        return (interior, exterior);
    }
}
