using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Priors;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>
/// A change of variables under which the log of the total resistance is linear. The data fix that sum far more tightly than any layer,
/// and among the prior's scores it is a thin curved sheet that chains follow slowly. Points slide along the direction that scales every
/// layer alike, by an amount that does not depend on where along it they are, so the Jacobian is one and the posterior is unchanged.
/// </summary>
internal sealed class ResistanceShear
{
    private readonly WallModel wall;
    private readonly double[] slope, direction;
    private readonly double logCentre;
    private readonly LaneBuffer moved;

    public ResistanceShear(WallModel wall, int dimension)
    {
        (this.wall, moved) = (wall, new(dimension));

        // Every log resistance and capacity is linear in the scores, so one probe of each gives its slopes.
        (double[] Logs, double LogTotal) Probe(int coordinate, double score)
        {
            moved.Span.Clear();
            moved.Span[coordinate] = All(score);
            var total = ReadTotal(moved.Span)[0];
            Lanes[] parts = [wall.InteriorFilm, wall.ExteriorFilm, .. wall.Layers.ToArray().SelectMany(layer => new[] { layer.Resistance, layer.Capacity })];
            return ([.. parts.Where(part => part[0] > 0).Select(part => Math.Log(part[0]))], total);
        }

        const double step = 1e-4;
        var centre = Probe(0, 0);
        var probes = Enumerable.Range(0, dimension).Select(coordinate => Probe(coordinate, step)).ToArray();
        var slopes = Matrix<double>.Build.Dense(centre.Logs.Length, dimension, (part, j) => (probes[j].Logs[part] - centre.Logs[part]) / step);
        direction = [.. slopes.PseudoInverse().RowSums()];
        slope = [.. probes.Select(probe => (probe.LogTotal - centre.LogTotal) / step)];
        var along = slope.Zip(direction, (a, b) => a * b).Sum();
        (slope, logCentre) = ([.. slope.Select(value => value / along)], centre.LogTotal);
    }

    /// <summary>Sets the wall from sheared coordinates.</summary>
    /// <returns>The log likelihood of the wall's given thickness, plus the log prior at the true scores less that at the coordinates.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Read(ReadOnlySpan<Lanes> coordinates)
    {
        var slide = All(logCentre) + Dot(slope, coordinates) - ReadTotal(coordinates);
        var scores = moved.Span;
        for (var j = 0; j < scores.Length; j++)
            scores[j] = MulAdd(direction[j], slide, coordinates[j]);
        var reader = new ScoreReader(scores);
        return wall.Read(ref reader) + 0.5 * (SumOfSquares(coordinates) - SumOfSquares(scores));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes ReadTotal(ReadOnlySpan<Lanes> scores)
    {
        var reader = new ScoreReader(scores);
        wall.Read(ref reader);
        var total = wall.InteriorFilm + wall.ExteriorFilm;
        foreach (ref readonly var layer in wall.Layers)
            total += layer.Resistance;
        return Log(total);
    }
}
