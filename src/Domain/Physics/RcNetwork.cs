namespace Wallflux.Domain.Physics;

/// <summary>A ladder with each layer's capacity at its middle. Four layers give the R5C4 model of Nasser 2024, appendix D.</summary>
internal static class RcNetwork
{
    /// <param name="s">The Laplace variable, 1/s.</param>
    public static LaneQuadrupole At(ReadOnlySpan<LaneLayer> layers, double s)
    {
        var ladder = LaneQuadrupole.Film(Lanes.Zero);
        foreach (ref readonly var layer in layers)
        {
            ladder.AppendFilm(0.5 * layer.Resistance);
            ladder.A += s * layer.Capacity * ladder.B;
            ladder.C += s * layer.Capacity * ladder.D;
            ladder.AppendFilm(0.5 * layer.Resistance);
        }

        return ladder;
    }
}
