using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.HeatedSurface;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.QuadrupoleBayes;

/// <summary>The inner surface's temperature as block means, with the inputs run through the filters over the same blocks.</summary>
internal sealed class SurfaceBlocks
{
    private const int BlocksInRecord = 50;

    // No homogeneous layers follow a real wall more closely than this share of the surface's swing.
    private const double ModelErrorShare = 0.005;

    private SurfaceBlocks(HeatedSeries test, (int First, int End)[] spans, bool[]? counts)
    {
        (Test, Spans, Bank) = (test, spans, new(test.Record.StepSeconds / 2));
        double[][] samples = [.. spans.Select(span => test.Surface[span.First..span.End].Where(double.IsFinite).ToArray())];
        Measured = [.. samples.Select(values => values.Sum() / values.Length)];
        Errors = [.. samples.Select(values => double.Hypot(test.Noise / Math.Sqrt(values.Length), ModelErrorShare * test.Range))];
        double[] Rows(double[] input)
        {
            var rows = FilteredSeries.Means(Bank, input, test.Record.StepSeconds, new double[Bank.Count], spans, counts);
            return LaneProducts.Group(rows.Length, Bank.Terms, (i, k) => rows[i][k]);
        }

        (SourceRows, OutsideRows, StepRows) = (Rows(test.Source), Rows(test.Outside), Rows([.. test.Source.Select(_ => 1.0)]));
    }

    public HeatedSeries Test { get; }

    public FilterBank Bank { get; }

    public (int First, int End)[] Spans { get; }

    public double[] Measured { get; }

    /// <summary>Standard deviations, K.</summary>
    public double[] Errors { get; }

    public double[] SourceRows { get; }

    public double[] OutsideRows { get; }

    public double[] StepRows { get; }

    public static SurfaceBlocks ForFitting(HeatedSeries test) =>
        new(test, [.. Lengthening(test).Where(span => test.Surface[span.First..span.End].Any(double.IsFinite))], [.. test.Surface.Select(double.IsFinite)]);

    public static SurfaceBlocks EverySample(HeatedSeries test) => new(test, [.. Enumerable.Range(0, test.Record.Count).Select(i => (i, i + 1))], null);

    // Blocks are short where the heating begins and the surface moves fast.
    private static IEnumerable<(int First, int End)> Lengthening(HeatedSeries test)
    {
        var longest = (test.Record.Count + BlocksInRecord - 1) / BlocksInRecord;
        for (int first = 0, end; first < test.Record.Count; first = end)
        {
            end = first < test.Heated
                ? Math.Min(first + longest, test.Heated)
                : Math.Min(first + Math.Clamp((first - test.Heated) / 2, 1, longest), test.Record.Count);
            yield return (first, end);
        }
    }
}
