namespace Wallflux.Domain.Inference;

/// <summary>Points from several chains of one length.</summary>
/// <param name="Points">One point after another, and one chain after another.</param>
/// <param name="Evaluations">Of the density, warm-up included.</param>
internal sealed record ChainDraws(int Chains, int Dimension, double[] Points, long Evaluations)
{
    /// <summary>All chains together.</summary>
    public int Count => Points.Length / Dimension;

    public ReadOnlySpan<double> this[int draw] => Points.AsSpan(draw * Dimension, Dimension);

    /// <summary>For each coordinate, its values in one chain after another.</summary>
    public double[][] Columns() => [.. Enumerable.Range(0, Dimension).Select(Column)];

    private double[] Column(int coordinate)
    {
        var column = new double[Count];
        for (var i = 0; i < column.Length; i++)
            column[i] = Points[i * Dimension + coordinate];
        return column;
    }
}
