namespace Wallflux.Domain.Campaigns;

/// <summary>
/// The channels of one test on an even time grid, in SI units. A sample is the mean over the step that ends at its stamp;
/// NaN marks a missing one. The record takes ownership of the arrays it is given.
/// </summary>
public sealed class WallRecord
{
    private readonly Dictionary<ChannelRole, double[]> channels;

    public WallRecord(DateTimeOffset start, double stepSeconds, IReadOnlyDictionary<ChannelRole, double[]> channels)
    {
        ArgumentNullException.ThrowIfNull(channels);
        Start = start.ToUniversalTime();
        StepSeconds = Require.Positive(stepSeconds);
        this.channels = new(channels);
        Count = channels.Count > 0 ? channels.First().Value.Length : 0;
        if (Count == 0 || channels.Values.Any(values => values.Length != Count))
            throw new ArgumentException("A record needs one or more channels, all of the same non-zero length.", nameof(channels));
        if (channels.Values.Any(values => values.Any(double.IsInfinity)))
            throw new ArgumentException("A sample is a finite number, or NaN where it is missing.", nameof(channels));
        Roles = [.. channels.Keys.Order()];
    }

    /// <summary>The stamp of the first sample, in UTC.</summary>
    public DateTimeOffset Start { get; }

    /// <summary>The stamp of the last sample, in UTC.</summary>
    public DateTimeOffset End => TimeAt(Count - 1);

    public double StepSeconds { get; }

    public int Count { get; }

    /// <summary>The time covered by the samples' intervals.</summary>
    public double DurationSeconds => Count * StepSeconds;

    public IReadOnlyList<ChannelRole> Roles { get; }

    public ReadOnlySpan<double> this[ChannelRole role] => channels[role];

    /// <summary>Whether the channel exists and holds at least one reading.</summary>
    public bool Has(ChannelRole role) => channels.TryGetValue(role, out var values) && values.Any(double.IsFinite);

    public DateTimeOffset TimeAt(int index) => Start.AddTicks((long)Math.Round(index * StepSeconds * TimeSpan.TicksPerSecond));

    /// <summary>The samples stamped from <paramref name="from"/> to <paramref name="to"/>, both included; null where there are none.</summary>
    public WallRecord? Between(DateTimeOffset? from, DateTimeOffset? to)
    {
        // A logger's own stamps wander a little around the grid, and users quote those.
        const double slackInSteps = 0.05;
        var first = from is { } lower ? Math.Max(0, Math.Ceiling(StepsTo(lower) - slackInSteps)) : 0;
        var last = to is { } upper ? Math.Min(Count - 1, Math.Floor(StepsTo(upper) + slackInSteps)) : Count - 1;
        return first <= last ? Slice((int)first, (int)(last - first) + 1) : null;
    }

    public WallRecord Slice(int first, int count) => first == 0 && count == Count
        ? this
        : new(TimeAt(first), StepSeconds, channels.ToDictionary(pair => pair.Key, pair => pair.Value[first..(first + count)]));

    /// <summary>From the first to the last sample that passes a test; there must be one.</summary>
    internal WallRecord TrimmedTo(Func<int, bool> usable)
    {
        var (first, last) = (0, Count - 1);
        while (!usable(first))
            first++;
        while (!usable(last))
            last--;
        return Slice(first, last - first + 1);
    }

    /// <summary>Means of <paramref name="factor"/> samples at a time, skipping missing ones. The last mean takes what is left.</summary>
    public WallRecord Coarsened(int factor) => factor <= 1
        ? this
        : new(TimeAt(factor - 1), StepSeconds * factor, channels.ToDictionary(pair => pair.Key, pair => Series.BlockMeans(pair.Value, factor)));

    /// <summary>The position of a time on the grid: 0 at the first stamp, 1 at the second.</summary>
    public double StepsTo(DateTimeOffset time) => (time - Start).TotalSeconds / StepSeconds;
}
