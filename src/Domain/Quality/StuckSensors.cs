using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Quality;

/// <summary>A sensor that repeats one reading. A coarse sensor in a steady place does so too, but was as quiet just before.</summary>
internal static class StuckSensors
{
    private const int FewestRepeats = 12;
    private const int History = 48;

    public static void Check(Inspection inspection)
    {
        foreach (var role in inspection.Sensors)
        {
            var values = inspection.Channels[role];
            var runs = Runs(values, Math.Max(FewestRepeats, inspection.SamplesIn(3))).ToList();
            if (runs.Count == 0)
                continue;
            var resolution = Readings.Changes(values).Select(Math.Abs).Where(change => change > 1e-9).DefaultIfEmpty().Min();
            var certain = runs.FindAll(run => run.End - run.First >= inspection.SamplesIn(6) && WasLively(values, run.First, resolution));
            var doubtful = runs.Except(certain).Where(run => WasLively(values, run.First, resolution) || IgnoresWeather(inspection, run.First, run.End)).ToList();
            string Finding(List<(int First, int End)> found) => $"{role.Key()} repeats one reading for {inspection.Hours(found.Sum(run => run.End - run.First)):0.#} h in all.";

            if (doubtful.Count > 0)
                inspection.Warn("stuckSensor", $"{Finding(doubtful)} The readings were kept. Unless it was held constant, leave that time out with from or to.", doubtful[0].First, doubtful[^1].End - 1);
            if (certain.Count > 0 && inspection.Repairs(RepairableFault.StuckSensor, Finding(certain), "The repeats were taken as missing.", certain[0].First + 1, certain[^1].End - 1))
                certain.ForEach(run => values.AsSpan((run.First + 1)..run.End).Fill(double.NaN));
        }
    }

    private static IEnumerable<(int First, int End)> Runs(double[] values, int shortest)
    {
        for (int first = 0, end = 1; end <= values.Length; end++)
        {
            if (end < values.Length && values[end] == values[first])
                continue;
            if (end - first >= shortest)
                yield return (first, end);
            first = end;
        }
    }

    // Moves of more than the last digit, and both ways: a ramp to a set point goes one way only.
    private static bool WasLively(double[] values, int first, double resolution)
    {
        var changes = Readings.Changes(values[Math.Max(0, first - History)..first]);
        var (up, down) = (changes.Count(change => change > 1.5 * resolution), changes.Count(change => change < -1.5 * resolution));
        return up + down >= History / 3 && Math.Min(up, down) >= 2;
    }

    private static bool IgnoresWeather(Inspection inspection, int first, int end) =>
        end - first >= inspection.SamplesIn(24) && !inspection.Options.Heated
        && inspection.Sensors.Any(other => other.IsTemperature() && Readings.Range(inspection.Channels[other].AsSpan(first..end)) > 3);
}
