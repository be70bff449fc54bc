using System.Numerics;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>One plate's block means, with every filter's response over the same blocks. No wall enters it, so it is made once.</summary>
internal sealed class PlateDigest
{
    /// <param name="counts">The samples that enter the means.</param>
    public PlateDigest(RecordDigest digest, ChannelRole role, double[] flux, List<(int First, int End)> spans, bool[] counts)
    {
        var (record, bank, step) = (digest.Record, digest.Bank, digest.Record.StepSeconds);
        (Role, Spans, Count) = (role, spans, spans.Count);
        var samples = spans.Select(span => Enumerable.Range(span.First, span.End - span.First).Where(i => counts[i]).ToArray()).ToArray();
        Observed = [.. samples.Select(block => block.Average(i => flux[i]))];
        double[] ResponsesTo(params Drive[] drives)
        {
            var means = drives.Select(drive => FilteredSeries.Means(bank, drive.Values, step, drive.InitialState, spans, counts)).ToArray();
            return LaneProducts.Group(Count, means.Length * bank.Terms, (row, column) => means[column / bank.Terms][row][column % bank.Terms]);
        }

        (Responses, SunVariations) = (ResponsesTo(digest.Drives), [.. (digest.Sun?.Variations ?? []).Select(drive => ResponsesTo(drive))]);
        Decays = [.. digest.Temperatures.StateErrors.Select(error => DecaysFrom(error.Sample, bank, step))];

        // The first hour of heating would swamp a mean of the whole.
        var typical = digest.HeatingStart is { } start && IsInterior && spans[^1].First > start
            ? Observed.Where((_, i) => spans[i].First >= (start + spans[^1].First) / 2)
            : Observed;
        Size = Math.Max(Math.Sqrt(typical.Average(value => value * value)), 1e-3);
        UsualSeconds = spans.Average(span => span.End - span.First) * step;
        var usualCount = samples.Average(block => block.Length);
        Blocks =
        [
            .. spans.Select((span, i) => new Block(
                i == 0 ? double.PositiveInfinity : (span.First + span.End - spans[i - 1].First - spans[i - 1].End) * step / 2,
                1 / ((span.End - span.First) * step),
                usualCount / samples[i].Length)),
        ];
        DailyWaves = [.. spans.SelectMany(span => Waves(span.First * step, span.End * step))];
        SampleNoise = Series.Noise(flux) / Math.Sqrt(usualCount);
        ThermometerNoise = Series.Noise(record[IsInterior ? digest.Boundaries.Interior : digest.Boundaries.Exterior]);
    }

    public ChannelRole Role { get; }

    public bool IsInterior => Role == ChannelRole.InteriorHeatFlux;

    public List<(int First, int End)> Spans { get; }

    public int Count { get; }

    public double[] Observed { get; }

    /// <summary>The root mean square flux; on a heated face, over the later half of the heating. W/m2.</summary>
    public double Size { get; }

    /// <summary>The blocks' mean length.</summary>
    public double UsualSeconds { get; }

    /// <summary>The white noise left in a block of the usual length, W/m2.</summary>
    public double SampleNoise { get; }

    /// <summary>In one sample of the temperature on this plate's side, K.</summary>
    public double ThermometerNoise { get; }

    public Block[] Blocks { get; }

    /// <summary>A row for each block and a column for each term of each drive, grouped for <see cref="LaneProducts"/>.</summary>
    public double[] Responses { get; }

    /// <summary>The same for each of the sun's variations.</summary>
    public double[][] SunVariations { get; }

    /// <summary>For each state error and each tile of four blocks: how much of each filter's error remains, slowest filter first.</summary>
    public double[][][] Decays { get; }

    /// <summary>Four for each block: the means of a sine and a cosine of 24 h, and of smaller ones of 12 h.</summary>
    public double[] DailyWaves { get; }

    private static double[] Waves(double from, double to)
    {
        Complex Mean(double frequency) =>
            (Complex.FromPolarCoordinates(1, frequency * to) - Complex.FromPolarCoordinates(1, frequency * from)) / (frequency * (to - from));
        var (daily, twiceDaily) = (Mean(Math.Tau / 86400), 0.6 * Mean(Math.Tau / 43200));
        return [daily.Real, daily.Imaginary, twiceDaily.Real, twiceDaily.Imaginary];
    }

    private double[][] DecaysFrom(int sample, FilterBank bank, double step)
    {
        const double negligible = 1e-4;
        double Remaining(double rate, int block)
        {
            if (block >= Count || Spans[block].End <= sample)
                return 0;
            var (first, end) = Spans[block];
            return (Math.Exp(-rate * Math.Max(first - sample, 0) * step) - Math.Exp(-rate * (end - sample) * step)) / (rate * (end - first) * step);
        }

        return
        [
            .. Enumerable.Range(0, LaneProducts.Padded(Count) / LaneProducts.Tile).Select(tile => bank.Rates.ToArray()
                .Select(rate => Enumerable.Range(tile * LaneProducts.Tile, LaneProducts.Tile).Select(block => Remaining(rate, block)).ToArray())
                .TakeWhile(column => column.Max() > negligible)
                .SelectMany(column => column)
                .ToArray()),
        ];
    }

    /// <param name="SincePrevious">From the middle of the last block to the middle of this one, s.</param>
    /// <param name="Rate">One over the block's length, 1/s.</param>
    /// <param name="Sparseness">The usual number of samples over this block's.</param>
    internal readonly record struct Block(double SincePrevious, double Rate, double Sparseness);
}
