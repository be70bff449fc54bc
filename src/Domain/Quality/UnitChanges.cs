using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Quality;

/// <summary>A thermometer whose readings jump from x to 1.8 x + 32, or back.</summary>
internal static class UnitChanges
{
    // Degrees C. No room is this warm, so the higher of the two levels is in Fahrenheit.
    private const double TooWarm = 45;

    public static void Check(Inspection inspection)
    {
        var thermometers = inspection.Sensors.Where(role => role.IsTemperature()).Select(role => (Role: role, Jumps: Find(inspection.Channels[role]))).ToList();
        foreach (var (role, jumps) in thermometers.Where(entry => entry.Jumps.Count > 0))
        {
            var together = thermometers.SelectMany(entry => entry.Jumps.Take(1)).Where(jump => jump.Index == jumps[0].Index && jump.Rises == jumps[0].Rises).ToList();
            var highIsWrong = together.Exists(jump => jump.High > TooWarm);
            var alternates = jumps.Zip(jumps.Skip(1)).All(pair => pair.First.Rises != pair.Second.Rises);
            var finding = $"{role.Key()} jumps at {inspection.Stamp(jumps[0].Index)} as if its unit changed between Celsius and Fahrenheit.";
            if (alternates && (together.Count > 1 || (highIsWrong && !inspection.FeelsHeater(role))))
                Convert(inspection, inspection.Channels[role], jumps, highIsWrong, finding);
            else
                inspection.Warn("unitChange", $"{finding} The readings were kept. If it did, or the sensor was moved, fit one side of the jump with from or to.", jumps[0].Index, jumps[^1].Index);
        }
    }

    // Where the lower level is the wrong one, readings in Celsius were converted as if they were in Fahrenheit.
    private static void Convert(Inspection inspection, double[] values, List<Jump> jumps, bool highIsWrong, string finding)
    {
        int[] edges = [0, .. jumps.Select(jump => jump.Index), values.Length];
        var wrong = edges.Zip(edges.Skip(1), (first, end) => (First: first, End: end)).Where((_, part) => (part % 2 == 1) == (jumps[0].Rises == highIsWrong)).ToList();
        if (!inspection.Repairs(RepairableFault.UnitChange, finding, "The readings in the other unit were converted.", wrong[0].First, wrong[^1].End - 1))
            return;
        foreach (var (first, end) in wrong)
        {
            foreach (ref var value in values.AsSpan(first..end))
                value = highIsWrong ? (value - 32) / 1.8 : 1.8 * value + 32;
        }
    }

    private static List<Jump> Find(double[] values)
    {
        const double leastJump = 12, toleranceKelvin = 1.5;
        var (jumps, previous) = (new List<Jump>(), double.NaN);
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i]))
                continue;
            var (low, high) = (Math.Min(previous, values[i]), Math.Max(previous, values[i]));
            if (high - low > leastJump && Math.Abs((high - 32) / 1.8 - low) < toleranceKelvin)
                jumps.Add(new(i, values[i] > previous, high));
            previous = values[i];
        }

        return jumps;
    }

    private readonly record struct Jump(int Index, bool Rises, double High);
}
