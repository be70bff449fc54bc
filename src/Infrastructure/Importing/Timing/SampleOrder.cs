using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Tables;

namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>Channels at strictly rising times, which need not be even.</summary>
internal sealed record TimedChannels(long[] Ticks, Dictionary<ChannelRole, double[]> Channels, Func<int, Place> PlaceOf)
{
    public TimedChannels Take(int[] rows) => new(
        Array.ConvertAll(rows, row => Ticks[row]),
        Channels.ToDictionary(pair => pair.Key, pair => Array.ConvertAll(rows, row => pair.Value[row])),
        row => PlaceOf(rows[row]));
}

/// <summary>Puts rows in order of time and merges those that share a time.</summary>
internal static class SampleOrder
{
    /// <summary>How far two exports of one reading may differ by rounding, in K or W/m2.</summary>
    public const double Rounding = 0.006;

    public static bool IsNewestFirst(long[] ticks)
    {
        var balance = 0;
        for (var row = 1; row < ticks.Length; row++)
            balance += Math.Sign(ticks[row] - ticks[row - 1]);
        return balance < 0;
    }

    public static TimedChannels Arrange(Timeline timeline, Dictionary<ChannelRole, double[]> channels, List<Warning> warnings)
    {
        var ticks = timeline.Ticks;
        var samples = new TimedChannels(ticks, channels, timeline.PlaceOf);
        if (Enumerable.Range(1, ticks.Length - 1).Any(row => ticks[row] < ticks[row - 1]))
        {
            warnings.Add(new("rowsReordered", IsNewestFirst(ticks) ? "The rows run newest first, and were put in order of time." : "Time goes back between some rows; they were put in order of time."));
            samples = samples.Take([.. Enumerable.Range(0, ticks.Length).OrderBy(row => ticks[row])]);
        }

        return MergeRepeats(samples, 0, warnings);
    }

    /// <summary>Joins downloads that hold the same roles, and counts the rows that they share once.</summary>
    public static TimedChannels Join(IReadOnlyList<(TimedChannels Samples, string File)> downloads, List<Warning> warnings)
    {
        if (downloads is [var only])
            return only.Samples;
        Place PlaceOf(int row)
        {
            var download = 0;
            for (; row >= downloads[download].Samples.Ticks.Length; download++)
                row -= downloads[download].Samples.Ticks.Length;
            return downloads[download].Samples.PlaceOf(row) with { File = downloads[download].File };
        }

        long[] ticks = [.. downloads.SelectMany(download => download.Samples.Ticks)];
        var channels = downloads[0].Samples.Channels.Keys.ToDictionary(role => role, role => downloads.SelectMany(download => download.Samples.Channels[role]).ToArray());
        return MergeRepeats(new TimedChannels(ticks, channels, PlaceOf).Take([.. Enumerable.Range(0, ticks.Length).OrderBy(row => ticks[row])]), Rounding, warnings);
    }

    /// <summary>A few conflicts are glitches, such as a mean cut short by a download; more are another sensor's readings.</summary>
    public static bool AreTooManyConflicts(int conflicts, int times) => conflicts > Math.Max(2, times / 10);

    private static TimedChannels MergeRepeats(TimedChannels samples, double rounding, List<Warning> warnings)
    {
        var ticks = samples.Ticks;
        int[] firsts = [.. Enumerable.Range(0, ticks.Length).Where(row => row == 0 || ticks[row] != ticks[row - 1])];
        if (firsts.Length == ticks.Length)
            return samples;
        if (firsts.Length == 1)
            throw new ImportException("timeStandsStill", "Every row has the same time. Export the file with each row's full date and time.");

        var conflicts = new List<int>();
        for (var group = 0; group < firsts.Length; group++)
        {
            var rows = firsts[group]..(group + 1 < firsts.Length ? firsts[group + 1] : ticks.Length);
            var agree = true;
            foreach (var values in samples.Channels.Values)
                agree &= MergeIntoFirst(values.AsSpan(rows), rounding);
            if (!agree)
                conflicts.Add(firsts[group]);
        }

        // A spreadsheet that drops the seconds leaves several rows to each minute, and their mean is right.
        var lostSeconds = 2 * firsts.Skip(1).Count(row => ticks[row] - ticks[row - 1] == TimeSpan.TicksPerMinute) > firsts.Length;
        if (AreTooManyConflicts(conflicts.Count, firsts.Length) && !lostSeconds)
        {
            throw samples.PlaceOf(conflicts[0] + 1).Error("conflictingTimes", $"the time of {samples.PlaceOf(conflicts[0])} comes again with other readings, as do {conflicts.Count - 1} more. "
                + "Send one row for each time, with the full time of day (and AM or PM on a 12-hour clock).");
        }

        warnings.Add(new("duplicateRows", $"{ticks.Length - firsts.Length} row(s) repeat the time of another, and were merged with it."));
        if (conflicts.Count > 0)
        {
            warnings.Add(new("conflictingRows", $"{conflicts.Count} time(s) have rows with different readings, which were averaged. The first is at {samples.PlaceOf(conflicts[0])}.",
                Timeline.Instant(ticks[conflicts[0]]), Timeline.Instant(ticks[conflicts[^1]])));
        }

        return samples.Take(firsts);
    }

    /// <returns>Whether the readings agree.</returns>
    private static bool MergeIntoFirst(Span<double> values, double rounding)
    {
        var (sum, count, min, max) = (0.0, 0, double.NaN, double.NaN);
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
                (sum, count, min, max) = (sum + value, count + 1, double.MinNumber(min, value), double.MaxNumber(max, value));
        }

        values[0] = min.Equals(max) ? min : sum / count;
        return count == 0 || max - min <= rounding;
    }
}
