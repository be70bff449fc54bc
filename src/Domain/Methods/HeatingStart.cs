using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods;

/// <summary>When an active test's heating began.</summary>
internal static class HeatingStart
{
    private const double WindowSeconds = 900, LeastHeatedSeconds = 1800, BaselineSeconds = 3600;

    /// <summary>The first heated sample of the survey's record: as the protocol gives it, else where the inner flux leaps.</summary>
    /// <exception cref="UnusableDataException">The record holds no heating, or begins after it.</exception>
    public static int Of(Survey survey)
    {
        var record = survey.Record;
        if (survey.Protocol.HeatingStart is not { } given)
            return Find(record);

        // A sample is stamped at its interval's end.
        var first = Math.Floor(record.StepsTo(given) + 1.5);
        if (first * record.StepSeconds < -WindowSeconds / 3 - record.StepSeconds)
        {
            throw new UnusableDataException(
                "heatingBeforeRecord", $"The heating began at {given:u}, before the record at {record.Start:u}. Include the start of the heating, and best an hour before it, or check protocol.heatingStart's zone.");
        }

        return (record.Count - first) * record.StepSeconds >= LeastHeatedSeconds
            ? (int)Math.Max(first, 0)
            : throw new UnusableDataException(
                "recordTooShort", $"The record ends at {record.End:u}, less than half an hour after the heating began at {given:u}. Heat and log for several hours, or check protocol.heatingStart's zone.");
    }

    /// <summary>How far a temperature stands above its level just before the heating; zero until then.</summary>
    /// <param name="values">Without gaps.</param>
    public static double[] Rise(double[] values, int start, double step)
    {
        var before = start == 0 ? values[0] : Series.Mean(values.AsSpan(Math.Max(0, start - (int)Math.Ceiling(BaselineSeconds / step))..start));
        return [.. values.Select((value, i) => i < start ? 0 : value - before)];
    }

    private static int Find(WallRecord record)
    {
        var role = record.Has(ChannelRole.AppliedHeatFlux) ? ChannelRole.AppliedHeatFlux : ChannelRole.InteriorHeatFlux;
        DataNeeds.Channel(record, role, "the heat flux through the inner face, or protocol.heatingStart");
        var (flux, window) = (Series.Bridged(record[role]), Math.Max(2, (int)(WindowSeconds / record.StepSeconds)));
        var sums = new double[flux.Length + 1];
        for (var i = 0; i < flux.Length; i++)
            sums[i + 1] = sums[i] + flux[i];
        double Mean(int first, int end) => (sums[end] - sums[first]) / (end - first);
        double Before(int i) => Mean(Math.Max(0, i - window), i);
        double Leap(int i) => Mean(i, i + window) - Before(i);

        var least = Math.Max(5, 6 * Series.Noise(flux) / Math.Sqrt(window));
        var steepest = Enumerable.Range(1, Math.Max(flux.Length - 2 * window, 0)).DefaultIfEmpty(0).MaxBy(i => i == 0 ? 0 : Leap(i));

        // A record that opens on the heating shows a flux that only falls.
        var opening = flux.Length > 2 * window ? Mean(0, window) - Mean(flux.Length / 2, flux.Length) : 0;
        var leap = steepest > 0 ? Leap(steepest) : 0;
        if (opening > Math.Max(4 * least, 2 * leap))
            return 0;
        if (leap < least)
            throw new UnusableDataException("heatingNotFound", "The flux shows no leap at which heating began. Give protocol.heatingStart, or set protocol.kind to passive.");

        var level = Before(Math.Max(1, steepest - window)) + 0.1 * leap;
        var onset = steepest;
        while (onset > 1 && onset > steepest - window && flux[onset - 1] > level)
            onset--;
        return onset;
    }
}
