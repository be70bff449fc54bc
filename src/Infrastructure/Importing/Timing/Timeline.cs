using NodaTime;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;

namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>The instant of each row, in the file's order.</summary>
/// <param name="Ticks">In UTC.</param>
internal sealed record Timeline(long[] Ticks, Func<int, Place> PlaceOf)
{
    public static Timeline Resolve(ScannedTable scanned, Table table, ImportOptions options, List<Warning> warnings)
    {
        var (stamps, positionName) = (scanned.Stamps, table.Rows.PositionName);
        Place PlaceOf(int row) => new(positionName, scanned.Positions[row]);
        var zone = ChooseZone(options.TimeZone, table.Hints.Zone, warnings);

        long[] ticks;
        if (table.Time.Form == TimeForm.Elapsed)
        {
            (ticks, zone) = FromStart(stamps, table, options, zone ?? DateTimeZone.Utc, warnings);
        }
        else if (table.Time.IsNumeric)
        {
            var (convert, isUtc) = NumericForm(stamps);
            ticks = [.. stamps.Select((stamp, row) => convert(stamp.Number) + stamp.Clock
                ?? throw PlaceOf(row).Error("unreadableTime", "the time is not in the form of the first row's. Correct or remove the row."))];
            zone = isUtc ? DateTimeZone.Utc : zone;
        }
        else
        {
            ticks = DateOrders.Read(stamps, options.DateOrder ?? table.Hints.DateOrder, PlaceOf, warnings);
        }

        var timeline = new Timeline(ticks, PlaceOf);
        LocalClock.ToUtc(timeline, scanned, zone, warnings);
        return timeline;
    }

    public static DateTimeOffset Instant(long ticks) => new(ticks, TimeSpan.Zero);

    private static DateTimeZone? ChooseZone(string? name, ZoneHint? hint, List<Warning> warnings)
    {
        if (name is null && hint?.Unrecognised is { } word)
            warnings.Add(new("timeZoneUnrecognised", $"The time heading says {word}, which names no single known zone, so times without an offset were read as UTC. Set timeZone, such as America/Chicago or +08:00."));
        if (name is null)
            return hint?.Zone;
        var zone = TimeZones.Find(name) ?? throw new ImportException(
            "unknownTimeZone", $"The timeZone {Place.Quote(name)} is not known. Use an IANA name such as Europe/Paris, or an offset such as +01:00.");
        if (hint is not { IsCertain: true } || hint.Zone.Id == zone.Id)
            return zone;
        warnings.Add(new("timeZoneIgnored", $"The file states that its times are in {hint.Zone.Id}, so timeZone was not applied."));
        return hint.Zone;
    }

    // A count of seconds knows no summer time, so only its start is read in the zone.
    private static (long[] Ticks, DateTimeZone Zone) FromStart(List<Stamp> stamps, Table table, ImportOptions options, DateTimeZone zone, List<Warning> warnings)
    {
        var seconds = ElapsedTime.Seconds(stamps);
        long[] Since(DateTime origin) => Array.ConvertAll(seconds, value => origin.Ticks + ((long)Math.Round(value * 1e6) * TimeSpan.TicksPerMicrosecond));
        if (table.Hints.Start is { } stated)
        {
            var local = new DateTime(DateOrders.Read([stated], options.DateOrder, _ => new("line", 1), warnings)[0]);
            return (Since(LocalDateTime.FromDateTime(local).InZoneLeniently(zone).ToDateTimeUtc()), DateTimeZone.Utc);
        }

        var start = options.Start ?? throw new ImportException(
            "startNeeded", "The file's times hold no date. Set start to the date and time at which the logger began, such as 2025-01-31T14:30:00.");
        if (table.Time.SecondsPerUnit is null && ElapsedTime.AreTimesOfDay(stamps, seconds))
        {
            warnings.Add(new("timesOfDay", "The times do not begin at zero, so they were read as times of day, beginning on the date of start."));
            return (Since(NodaTime.Instant.FromDateTimeOffset(start).InZone(zone).ToDateTimeUnspecified().Date), zone);
        }

        if (table.Time.SecondsPerUnit is null && !stamps[0].HasClock)
            warnings.Add(new("timeUnitAssumed", "The elapsed time states no unit and was read as seconds. If that is wrong, add (min), (h) or (d) to its heading."));
        return (Since(start.UtcDateTime), DateTimeZone.Utc);
    }

    private static (Func<double, long?> Convert, bool IsUtc) NumericForm(List<Stamp> stamps)
    {
        if (NumericTimes.AreCompact(stamps))
            return (NumericTimes.Compact, false);
        if (!NumericTimes.IsSerial(stamps[0].Number))
            return (NumericTimes.UnixTicks, true);

        // A counter, or elapsed seconds, can lie in the range of serials.
        var daysPerRow = Math.Abs(stamps[^1].Number - stamps[0].Number) / (stamps.Count - 1);
        if (!stamps[0].HasClock && daysPerRow >= 1 && stamps.TrueForAll(stamp => double.IsInteger(stamp.Number)))
            throw new ImportException("noTimeColumn", "The time column counts rows or seconds and gives no date. Add a column of times such as 2025-01-31 14:30:00.");
        var resolution = daysPerRow * 86_400 > 1.5 ? TimeSpan.TicksPerSecond : TimeSpan.TicksPerMillisecond;
        return (number => NumericTimes.IsSerial(number) ? NumericTimes.SerialTicks(number, resolution) : null, false);
    }
}
