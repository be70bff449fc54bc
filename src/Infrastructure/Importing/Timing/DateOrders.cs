using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;

namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>Settles the order of day, month and year by which reading makes time run evenly.</summary>
internal static class DateOrders
{
    // A wrong order turns each midnight into a jump of a month or a year, so the right one travels far less.
    private const double ClearMargin = 1.5;

    /// <summary>Each stamp's ticks on the logger's clock.</summary>
    public static long[] Read(List<Stamp> stamps, DateOrder? stated, Func<int, Place> placeOf, List<Warning> warnings)
    {
        var readings = Distinct(stamps, stated);
        var possible = readings.Where(reading => reading.FirstImpossible < 0).OrderBy(reading => reading.Travel).ToList();
        var best = stated is null ? possible.FirstOrDefault() ?? readings.MaxBy(reading => reading.FirstImpossible)! : readings[0];
        if (best.FirstImpossible >= 0)
            throw Impossible(stamps[best.FirstImpossible], stated, placeOf(best.FirstImpossible));

        var rivals = possible.Where(reading => reading.Travel <= ClearMargin * possible[0].Travel).ToList();
        if (stated is null && rivals.Count > 1)
        {
            var choices = string.Join(" or ", rivals.Select(reading => $"\"{Key(reading.Order)}\" (starting {FirstDay(reading)})"));
            throw new ImportException("ambiguousDateOrder", $"The dates can be read in more than one order. Set dateOrder to {choices}.")
            {
                Extensions = new Dictionary<string, object?> { ["dateOrders"] = rivals.Select(reading => Key(reading.Order)).ToArray() },
            };
        }

        if (!rivals.Contains(best))
            warnings.Add(new("dateOrderDoubtful", $"Time runs more evenly with dateOrder \"{Key(rivals[0].Order)}\" than with \"{Key(best.Order)}\", which was used. Check dateOrder."));
        else if (stated is null && possible.Count > 1)
            warnings.Add(new("dateOrderInferred", $"Dates were read as \"{Key(best.Order)}\", starting {FirstDay(best)}, the order in which time runs evenly. Set dateOrder to overrule this."));
        return best.Ticks;
    }

    private static List<Reading> Distinct(List<Stamp> stamps, DateOrder? stated)
    {
        // Nobody means 2005 by the 05 of 05-Oct-14.
        DateOrder[] orders = stamps.TrueForAll(stamp => stamp.Date.First > 31 || stamp.MonthIsNamed) ? [] : Enum.GetValues<DateOrder>();
        var readings = new List<Reading>();
        foreach (var order in orders.Prepend(stated ?? DateOrder.Dmy).Distinct())
        {
            var reading = ReadAs(stamps, order);
            if (!readings.Exists(other => other.FirstImpossible == reading.FirstImpossible && other.Ticks.AsSpan().SequenceEqual(reading.Ticks)))
                readings.Add(reading);
        }

        return readings;
    }

    private static Reading ReadAs(List<Stamp> stamps, DateOrder order)
    {
        var ticks = new long[stamps.Count];
        var travel = 0.0;
        for (var row = 0; row < ticks.Length; row++)
        {
            if (stamps[row].LocalTicks(order) is not { } local)
                return new(order, [], 0, row);
            ticks[row] = local;
            travel += row > 0 ? Math.Abs(local - ticks[row - 1]) : 0;
        }

        return new(order, ticks, travel, -1);
    }

    private static ImportException Impossible(Stamp stamp, DateOrder? stated, Place place) => stamp.HasDate
        ? place.Error("impossibleDate", $"there is no date {stamp.Date.First}/{stamp.Date.Second}/{stamp.Date.Third} "
            + (stated is { } order ? $"in the order \"{Key(order)}\". Correct dateOrder or the row." : "in the order that the rows before it use. Correct or remove the row."))
        : place.Error("noDate", "the time has no date. Export the file with dates, in a form such as 2025-01-31 14:30:00.");

    private static string Key(DateOrder order) => order.ToString().ToLowerInvariant();

    private static string FirstDay(Reading reading) => FormattableString.Invariant($"{new DateTime(reading.Ticks[0]):d MMMM yyyy}");

    /// <param name="Travel">The ticks covered from row to row, forwards and backwards.</param>
    private sealed record Reading(DateOrder Order, long[] Ticks, double Travel, int FirstImpossible);
}
