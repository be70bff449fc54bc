using System.Runtime.CompilerServices;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.HeatedSurface;
using Wallflux.Domain.Physics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.QuadrupoleBayes;

/// <summary>
/// The inner surface's temperature (B source + outside) / (D + h B), and the posterior that it gives. A point holds the layers' scores,
/// then those of the inner and outer temperatures between which the wall rested before the record. One thread uses an instance at a time.
/// </summary>
/// <param name="used">How many of the first blocks are fitted.</param>
/// <param name="errorScale">Multiplies every block's error.</param>
internal sealed class SurfaceModel(SurfaceBlocks blocks, FixedLayers wall, int used, double errorScale) : ILogDensity
{
    // K. The weather of the days before the record is unknown, and a record that opens on the heating misses the resting surface.
    private const double PastOutsideSpread = 3, RestingSpread = 0.5, MissedRestingSpread = 2;

    private readonly double pastOutside = blocks.Test.PastOutside;
    private readonly LaneLayer[] layers = new LaneLayer[wall.Count];
    private readonly Lanes[] scores = new Lanes[DimensionOf(wall)];
    private readonly Lanes[] fromSource = new Lanes[blocks.Bank.Terms], fromOutside = new Lanes[blocks.Bank.Terms], fromPast = new Lanes[blocks.Bank.Terms];
    private readonly Lanes[] surface = new Lanes[blocks.Spans.Length], product = new Lanes[LaneProducts.Padded(blocks.Spans.Length, Width)];

    public int ResidualCount => used + scores.Length;

    public static int DimensionOf(FixedLayers wall) => wall.Priors.Length + 2;

    public void Evaluate(ReadOnlySpan<double> points, Span<double> values)
    {
        for (var first = 0; first < values.Length; first += Width)
        {
            var count = Math.Min(Width, values.Length - first);
            Solve(points.Slice(first * scores.Length, count * scores.Length));
            var squares = SumOfSquares(scores);
            for (var i = 0; i < used; i++)
                squares = MulAdd(Residual(i), Residual(i), squares);
            for (var lane = 0; lane < count; lane++)
                values[first + lane] = -0.5 * squares[lane];
        }
    }

    public void Residuals(ReadOnlySpan<double> point, Span<double> residuals)
    {
        Solve(point);
        for (var i = 0; i < used; i++)
            residuals[i] = Residual(i)[0];
        point.CopyTo(residuals[used..]);
    }

    /// <summary>The mean temperature in every block.</summary>
    public double[] Predict(double[] point)
    {
        Solve(point);
        return [.. surface.Select(value => value[0])];
    }

    private Lanes Residual(int block) => (surface[block] - All(blocks.Measured[block])) * (1 / (errorScale * blocks.Errors[block]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(ReadOnlySpan<double> points)
    {
        Load(points);
        var (test, bank) = (blocks.Test, blocks.Bank);
        for (var node = 0; node < bank.Terms; node++)
        {
            var (matrix, root) = (LaneQuadrupole.Film(Lanes.Zero), Math.Sqrt(bank.Node(node)));
            foreach (ref readonly var layer in layers.AsSpan())
                matrix.Append(layer.Resistance, root * layer.RootTime);
            matrix.AppendFilm(All(test.OuterFilm));
            var share = Lanes.One / MulAdd(test.InnerCoefficient, matrix.B, matrix.D);
            (fromSource[node], fromOutside[node]) = (matrix.B * share, matrix.Scale * share);
        }

        bank.Fit(fromSource);
        bank.Fit(fromOutside);

        // The inputs act by their departures from the steady ones that held the wall at rest.
        var resting = MulAdd(test.Heated > 0 ? RestingSpread : MissedRestingSpread, scores[^2], All(test.FirstSurface));
        var outside = MulAdd(PastOutsideSpread, scores[^1], All(pastOutside));
        var source = (resting - fromOutside[0] * outside) / fromSource[0];
        for (var k = 0; k < bank.Terms; k++)
            fromPast[k] = -(source * fromSource[k] + outside * fromOutside[k]);
        surface.AsSpan().Fill(resting);
        Add(blocks.SourceRows, fromSource);
        Add(blocks.OutsideRows, fromOutside);
        Add(blocks.StepRows, fromPast);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(ReadOnlySpan<double> points)
    {
        Span<double> lanes = stackalloc double[Width];
        for (var j = 0; j < scores.Length; j++)
        {
            for (var lane = 0; lane * scores.Length < points.Length; lane++)
                lanes[lane] = points[lane * scores.Length + j];
            scores[j] = System.Runtime.Intrinsics.Vector512.Create<double>(lanes);
        }

        for (var k = 0; k < layers.Length; k++)
            layers[k] = new(wall.Priors[2 * k].At(scores[2 * k]), wall.Priors[2 * k + 1].At(scores[2 * k + 1]), Lanes.Zero);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(double[] rows, Lanes[] coefficients)
    {
        LaneProducts.Multiply(rows, coefficients, product);
        for (var i = 0; i < surface.Length; i++)
            surface[i] += product[i];
    }
}
