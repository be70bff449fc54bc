using Wallflux.Domain.Methods.Layered.Likelihood;
using Wallflux.Domain.Methods.Priors;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.Layered;

/// <summary>One wall from the posterior, as the plates read it.</summary>
internal sealed class WallDraw
{
    public WallDraw(Structure structure, WallModel model, int lane)
    {
        var slices = new Layer[model.Layers.Length];
        for (var i = 0; i < slices.Length; i++)
            slices[i] = model.Layers[i][lane];
        (Structure, Slices) = (structure, [.. slices]);
        (InteriorFilm, ExteriorFilm) = (model.InteriorFilm[lane], model.ExteriorFilm[lane]);
        PatchFilms = (model.PatchFilms.Interior[lane], model.PatchFilms.Exterior[lane]);
        (Offset, GainRatio, SunRise) = (model.Offset[lane], model.GainRatio[lane], model.SunRise[lane]);

        Layers = structure.ReportsParts ? slices : ByLeaf(structure, slices);
        Layers[0] = Sum([Layer.Film(model.InteriorPlate), Layers[0]]);
        Layers[^1] = Sum([Layers[^1], Layer.Film(model.ExteriorPlate)]);
        (Resistance, Capacity, _) = Sum(Layers);
    }

    public Structure Structure { get; }

    /// <summary>As modelled, without the plates.</summary>
    public Layer[] Slices { get; }

    /// <summary>As reported; the end layers hold the plates' resistance.</summary>
    public Layer[] Layers { get; }

    /// <summary>Surface to surface.</summary>
    public double Resistance { get; }

    /// <summary>Between the two thermometers.</summary>
    public double Measured => Resistance + InteriorFilm + ExteriorFilm;

    public double Capacity { get; }

    public double InteriorFilm { get; }

    public double ExteriorFilm { get; }

    public (double Interior, double Exterior) PatchFilms { get; }

    /// <summary>The mean time that heat takes to cross the wall, s.</summary>
    public double TransitSeconds
    {
        get
        {
            var (inside, total, sum) = (0.0, Slices.Sum(slice => slice.Resistance), 0.0);
            foreach (var (resistance, capacity, _) in Slices)
            {
                var outside = total - inside - resistance;
                sum += capacity * (inside * outside + resistance * (inside + outside) / 2 + resistance * resistance / 6);
                inside += resistance;
            }

            return sum / total;
        }
    }

    public double Offset { get; }

    public double GainRatio { get; }

    public double SunRise { get; }

    private static Layer[] ByLeaf(Structure structure, Layer[] slices)
    {
        var (layers, first) = (new Layer[structure.Leaves.Count], 0);
        for (var i = 0; i < layers.Length; first += structure.Leaves[i++].Parts.Count)
            layers[i] = Sum(slices.AsSpan(first, structure.Leaves[i].Parts.Count));
        return layers;
    }

    private static Layer Sum(ReadOnlySpan<Layer> layers)
    {
        Layer sum = default;
        foreach (var layer in layers)
            sum = new(sum.Resistance + layer.Resistance, sum.Capacity + layer.Capacity, sum.Thickness + layer.Thickness);
        return sum;
    }
}
