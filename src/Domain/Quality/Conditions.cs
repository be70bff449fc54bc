using Wallflux.Domain.Campaigns;
using static Wallflux.Domain.Campaigns.ChannelRole;

namespace Wallflux.Domain.Quality;

/// <summary>Circumstances that weaken a test, and that no repair can mend.</summary>
internal static class Conditions
{
    private const int MostGaps = 5;

    public static void CheckGaps(Inspection inspection)
    {
        var shortest = Math.Max(2, inspection.SamplesIn(1));
        var gaps = inspection.Sensors
            .SelectMany(role => Series.Gaps(inspection.Channels[role]).Where(gap => gap.End - gap.First >= shortest), (role, gap) => (Role: role, Gap: gap))
            .GroupBy(entry => entry.Gap, entry => entry.Role.Key());
        foreach (var roles in gaps.OrderBy(group => group.Key.First - group.Key.End).Take(MostGaps).OrderBy(group => group.Key))
        {
            var (first, end) = roles.Key;
            inspection.Warn("gap", $"There are no readings of {string.Join(", ", roles)} for {inspection.Hours(end - first):0.#} h. Add them if another download holds them.", first, end - 1);
        }
    }

    public static void CheckSun(Inspection inspection)
    {
        // K above the readings four hours either side. A daily swing of 20 K in the shade stands 5 K above them.
        const double hump = 6;
        var reach = inspection.SamplesIn(4);
        foreach (var role in inspection.Sensors.Where(role => role.IsTemperature() && role != InterfaceTemperature && !inspection.FeelsHeater(role)))
        {
            var values = inspection.Channels[role];
            var sunlit = Enumerable.Range(reach, Math.Max(0, values.Length - 2 * reach))
                .Where(i => values[i] - (values[i - reach] + values[i + reach]) / 2 > hump && values[i] - Math.Max(values[i - reach], values[i + reach]) > hump / 2).ToList();
            if (sunlit.Count >= Math.Max(2, inspection.SamplesIn(0.5)))
            {
                inspection.Warn(
                    "sunOnSensor",
                    $"{role.Key()} stands over {hump} K above the hours around it for {inspection.Hours(sunlit.Count):0.#} h in all, as in direct sun. "
                    + "The readings were kept. Shade an air sensor; give a surface sensor the colour of the wall.",
                    sunlit[0], sunlit[^1]);
            }
        }
    }

    public static void CheckDifference(Inspection inspection)
    {
        const double least = 5;
        if (!inspection.Options.Heated && inspection is { Inside: { } inside, Outside: { } outside } && Math.Abs(Series.Mean(Readings.Difference(inside, outside))) is < least and var mean)
        {
            inspection.Warn(
                "smallTemperatureDifference",
                $"Inside and outside differ by {mean:0.#} K on average. Below {least} K, sensor offsets and stored heat weigh heavily on R. Heat the room, or measure in colder weather.",
                0, inspection.Count - 1);
        }
    }
}
