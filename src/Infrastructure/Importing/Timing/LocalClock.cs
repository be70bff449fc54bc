using NodaTime;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;

namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>Turns the logger's clock into UTC, through the changes to and from summer time.</summary>
internal static class LocalClock
{
    private const long Hour = TimeSpan.TicksPerHour;

    /// <summary>Converts the timeline's ticks in place.</summary>
    public static void ToUtc(Timeline timeline, ScannedTable scanned, DateTimeZone? zone, List<Warning> warnings)
    {
        var ticks = timeline.Ticks;
        var rows = Enumerable.Range(0, ticks.Length).ToArray();
        if (SampleOrder.IsNewestFirst(ticks))
            Array.Reverse(rows);
        if (zone is null && scanned.Stamps.TrueForAll(stamp => stamp.Offset is null))
        {
            FollowUnstatedChanges(ticks, rows, scanned.Columns, warnings);
            return;
        }

        var (previous, step) = (0L, 0L);
        foreach (var row in rows)
        {
            var utc = scanned.Stamps[row].Offset is { } minutes
                ? ticks[row] - (minutes * TimeSpan.TicksPerMinute)
                : InZone(ticks[row], zone ?? DateTimeZone.Utc, previous, step) ?? throw timeline.PlaceOf(row).Error(
                    "timeDoesNotExist",
                    $"{new DateTime(ticks[row]):yyyy-MM-dd HH:mm} does not exist in {zone?.Id}, where the clocks went forward. "
                    + "The logger does not follow summer time: set timeZone to its fixed offset, such as +01:00.");
            (ticks[row], step, previous) = (utc, utc - previous, utc);
        }
    }

    private static long? InZone(long local, DateTimeZone zone, long previous, long step)
    {
        if (zone.MinOffset == zone.MaxOffset)
            return local - zone.MinOffset.Ticks;
        var time = LocalDateTime.FromDateTime(new DateTime(local));
        var mapping = zone.MapLocal(time);
        var (early, late) = (local - mapping.EarlyInterval.WallOffset.Ticks, local - mapping.LateInterval.WallOffset.Ticks);
        return mapping.Count switch
        {
            // A mean that ends as the clocks go forward may carry the old time.
            0 => time == mapping.EarlyInterval.IsoLocalEnd ? early : null,
            2 when early < previous || (early == previous && step >= late - early) => late,
            _ => early,
        };
    }

    // With no zone, an hour that comes twice with new readings on a Sunday night can only be the end of summer time.
    private static void FollowUnstatedChanges(long[] ticks, int[] rows, IReadOnlyList<ReadingColumn> columns, List<Warning> warnings)
    {
        var shift = 0L;
        for (var i = 2; i < rows.Length; i++)
        {
            var local = new DateTime(ticks[rows[i]]);
            ticks[rows[i]] += shift;
            var step = ticks[rows[i - 1]] - ticks[rows[i - 2]];
            var jump = ticks[rows[i]] - ticks[rows[i - 1]] - step;
            if (step is <= 0 or > Hour || Math.Abs(Math.Abs(jump) - Hour) > step / 10
                || local is not { DayOfWeek: DayOfWeek.Sunday, Hour: <= 4, Month: 3 or 4 or (>= 9 and <= 11) })
            {
                continue;
            }

            var at = Timeline.Instant(ticks[rows[i - 1]]);
            var anHourBefore = rows[(int)Math.Max(0, i - Math.Round((double)Hour / step))];
            if (jump > 0)
            {
                warnings.Add(new("clockChange", "The clock skips an hour, which was kept as a gap. If summer time began here, set timeZone.", at, at.AddTicks(Hour + step)));
            }
            else if (columns.Any(column => !column.Values[rows[i]].Equals(column.Values[anHourBefore])))
            {
                shift += Hour;
                ticks[rows[i]] += Hour;
                warnings.Add(new("clockChange", "The clock goes back an hour, as at the end of summer time. Later rows were moved an hour on, to keep time running. Set timeZone to get true times.", at));
            }
        }
    }
}
