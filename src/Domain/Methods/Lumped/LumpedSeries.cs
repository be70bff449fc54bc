using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>A record made ready to drive a circuit: trimmed to its readings, averaged to a bounded length, its temperature gaps bridged.</summary>
internal sealed class LumpedSeries
{
    private const int MostRows = 3000, LeastRows = 144, LeastBlocks = 48;
    private const double Hour = 3600, Day = 86400, CorrelatedStepSeconds = 600;

    public LumpedSeries(WallRecord record, Boundaries boundaries, IReadOnlyList<ChannelRole> plates, LumpedNoise noise)
    {
        var whole = record;
        record = whole.TrimmedTo(i => double.IsFinite(whole[boundaries.Interior][i] + whole[boundaries.Exterior][i]) && plates.Any(role => double.IsFinite(whole[role][i])));
        var factor = (record.Count + MostRows - 1) / MostRows;
        if (noise == LumpedNoise.Correlated)
            factor = Math.Max(factor, (int)Math.Min(CorrelatedStepSeconds / record.StepSeconds, record.Count / LeastRows));
        (Start, StepSeconds, Noise) = (record.TimeAt(factor - 1), record.StepSeconds * factor, noise);
        (Inside, Outside) = (Series.BlockMeans(record[boundaries.Interior], factor), Series.BlockMeans(record[boundaries.Exterior], factor));

        var unusable = new bool[Count];
        Bridge(Inside, unusable);
        Bridge(Outside, unusable);
        UnusableShare = (double)unusable.Count(row => row) / Count;

        // A circuit of one or two masses cannot follow a wall's fastest response, so the correlated model compares hourly means.
        var block = noise == LumpedNoise.Published ? 1 : Math.Max(1, (int)Math.Min(Math.Round(Hour / StepSeconds), Count / LeastBlocks));
        Plates = [.. plates.Select(role => new PlateSeries(role, Series.BlockMeans(record[role], factor), unusable, block, this))];
    }

    /// <summary>The stamp of the first row.</summary>
    public DateTimeOffset Start { get; }

    public double StepSeconds { get; }

    public LumpedNoise Noise { get; }

    public double[] Inside { get; }

    public double[] Outside { get; }

    public PlateSeries[] Plates { get; }

    /// <summary>The share of rows in, or soon after, a long gap in a temperature.</summary>
    public double UnusableShare { get; }

    public int Count => Inside.Length;

    public double DurationSeconds => Count * StepSeconds;

    public int RowsPerDay => (int)Math.Clamp(Day / StepSeconds, 1, Count);

    public double MeanDifference => Inside.Average() - Outside.Average();

    // A straight line is a poor guess over more than an hour. The masses then need time to forget it: twice the gap, up to a day.
    private void Bridge(double[] temperatures, bool[] unusable)
    {
        for (int last = 0, row = 1; row < temperatures.Length; row++)
        {
            if (double.IsNaN(temperatures[row]))
                continue;
            var missing = row - last - 1;
            for (var i = last + 1; i < row; i++)
                temperatures[i] = double.Lerp(temperatures[last], temperatures[row], (i - last) / (missing + 1.0));
            if (missing * StepSeconds > Hour)
                unusable.AsSpan((last + 1)..Math.Min(Count, row + Math.Min(2 * missing, RowsPerDay))).Fill(true);
            last = row;
        }
    }
}
