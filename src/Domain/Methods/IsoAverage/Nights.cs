using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.IsoAverage;

/// <summary>Finds the samples from an hour after sunset until sunrise.</summary>
internal static class Nights
{
    private const double Hour = 3600, DarkIrradiance = 5, AssumedNightHours = 7, LeastNightHours = 3;

    /// <summary>Each night's first sample, and the one after its last.</summary>
    public static List<(int First, int End)> Of(WallRecord record, Boundaries boundaries)
    {
        var dark = record.Has(ChannelRole.SolarIrradiance) ? FromIrradiance(record) : BeforeTheDailyLow(record, boundaries.Exterior);
        var nights = new List<(int First, int End)>();
        for (var first = Array.IndexOf(dark, true); first >= 0;)
        {
            var end = Array.IndexOf(dark, false, first) is >= 0 and var dawn ? dawn : dark.Length;
            if ((end - first) * record.StepSeconds >= LeastNightHours * Hour)
                nights.Add((first, end));
            first = Array.IndexOf(dark, true, end);
        }

        return nights;
    }

    private static bool[] FromIrradiance(WallRecord record)
    {
        var (dark, lastLit) = (new bool[record.Count], double.NegativeInfinity);
        var irradiance = record[ChannelRole.SolarIrradiance];
        for (var i = 0; i < dark.Length; i++)
        {
            if (irradiance[i] > DarkIrradiance)
                lastLit = i;
            dark[i] = (i - lastLit) * record.StepSeconds > Hour;
        }

        return dark;
    }

    // The logger's clock may be in any zone, but outdoors is coldest at about sunrise everywhere.
    private static bool[] BeforeTheDailyLow(WallRecord record, ChannelRole outside)
    {
        int HourOfCycle(int index) => (int)(index * record.StepSeconds / Hour) % 24;
        var coldest = Enumerable.Range(0, record.Count)
            .Where(i => double.IsFinite(record[outside][i]))
            .GroupBy(HourOfCycle)
            .MinBy(hour => hour.Average(i => record[outside][i]))!.Key;
        return [.. Enumerable.Range(0, record.Count).Select(i => (coldest - HourOfCycle(i) + 23) % 24 < AssumedNightHours)];
    }
}
