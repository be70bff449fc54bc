using System.Numerics.Tensors;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>A plate's readings as a bounded number of block means, without those that lack a temperature.</summary>
internal sealed class FluxRows
{
    private const int MostRows = 300;
    private static readonly FilterBank Bank = new(30);
    private readonly WallRecord record;
    private readonly ChannelRole plate;
    private readonly bool[] used;
    private readonly (int First, int End)[] spans;
    private readonly int block, restingSamples;

    /// <param name="wanted">Which samples to fit.</param>
    public FluxRows(HeatedTest test, ChannelRole plate, ChannelRole[] temperatures, Func<int, bool> wanted)
    {
        (record, this.plate, restingSamples) = (test.Record, plate, Math.Min(test.Start, test.Samples(0.25)));
        used = [.. Enumerable.Range(0, record.Count).Select(i => wanted(i) && double.IsFinite(record[plate][i]) && temperatures.All(role => double.IsFinite(record[role][i])))];
        var (first, end) = (Array.IndexOf(used, true), Array.LastIndexOf(used, true) + 1);
        block = Math.Max(test.Samples(1.0 / 30), (end - first) / MostRows + 1);
        int[][] groups = [.. Enumerable.Range(0, record.Count).Where(i => used[i]).GroupBy(i => (i - first) / block, (_, samples) => samples.ToArray())];
        if (groups.Length < 8)
            throw new UnusableDataException("recordTooShort", $"Too few readings of {plate.Key()} coincide with the temperatures. Log them together, every few minutes, for longer.");
        spans = [.. groups.Select(samples => (samples[0], samples[^1] + 1))];
        Measured = [.. groups.Select(samples => samples.Average(i => record[plate][i]))];
        Seconds = [.. groups.Select(samples => (samples.Average() + 0.5 - test.Start) * record.StepSeconds)];
    }

    public double[] Measured { get; }

    /// <summary>Each row's middle, since the heating began.</summary>
    public double[] Seconds { get; }

    /// <summary>The flux that a temperature drives through a transfer function, from rest at its opening level.</summary>
    public Func<Func<double, double>, double[]> ResponseTo(double[] temperature)
    {
        // One noisy reading as the resting level would act as a step.
        var rest = Series.Mean(temperature.AsSpan(0, restingSamples));
        var filtered = FilteredSeries.Means(Bank, [.. temperature.Select(value => value - rest)], record.StepSeconds, new double[Bank.Count], spans, used);
        return transfer =>
        {
            Lanes[] terms = [.. Enumerable.Range(0, Bank.Terms).Select(k => Lanes.One * transfer(Bank.Node(k)))];
            Bank.Fit(terms);
            double[] coefficients = [.. terms.Select(term => term[0])];
            return [.. filtered.Select(row => TensorPrimitives.Dot<double>(row, coefficients))];
        };
    }

    public FittedSeries ToSeries(double[] misfit)
    {
        var first = spans[0].First;
        var measured = Enumerable.Repeat(double.NaN, (spans[^1].First - first) / block + 1).ToArray();
        var modelled = measured.ToArray();
        foreach (var (row, span) in spans.Index())
            (measured[(span.First - first) / block], modelled[(span.First - first) / block]) = (Measured[row], Measured[row] - misfit[row]);
        return new(record.TimeAt(first + block - 1), block * record.StepSeconds, [new(plate, measured, modelled)]);
    }
}
