using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Tables;

/// <summary>Reads a row's time from its time columns.</summary>
internal static class RowStamps
{
    private const int MaxStampLength = 96;

    public static bool TryRead(TimeColumns time, RowCursor row, out Stamp stamp)
    {
        var columns = time.Indices;
        stamp = default;
        return time.Form switch
        {
            TimeForm.Elapsed => ElapsedTime.TryParse(row[columns[0]], time.SecondsPerUnit ?? 1, out stamp),
            TimeForm.Calendar => TryReadCalendar(columns, row, out stamp) && TryAddClock(columns, 3, row, ref stamp),
            TimeForm.DateAndHour => StampParser.TryParse(row[columns[0]], out stamp) && TryAddClock(columns, 1, row, ref stamp),
            TimeForm.DayOfYear => TryReadDayOfYear(columns, row, out stamp),
            TimeForm.WithMilliseconds => TryReadText(columns, columns.Count - 1, row, out stamp) && TryAdd(row[columns[^1]], TimeSpan.TicksPerMillisecond, 999, ref stamp),
            _ => time.IsNumeric ? TryReadNumber(columns, row, out stamp) : TryReadText(columns, columns.Count, row, out stamp),
        };
    }

    private static bool TryReadText(IReadOnlyList<int> columns, int count, RowCursor row, out Stamp stamp)
    {
        if (count == 1)
            return StampParser.TryParse(row[columns[0]], out stamp);

        stamp = default;
        Span<char> joined = stackalloc char[MaxStampLength];
        var length = 0;
        for (var part = 0; part < count; part++)
        {
            var cell = row[columns[part]];
            if (cell.IsEmpty || length + cell.Length >= MaxStampLength)
                return false;
            cell.CopyTo(joined[length..]);
            length += cell.Length;
            joined[length++] = ' ';
        }

        return StampParser.TryParse(joined[..length], out stamp);
    }

    private static bool TryReadNumber(IReadOnlyList<int> columns, RowCursor row, out Stamp stamp)
    {
        stamp = default;
        if (!NumberParser.TryParse(row[columns[0]], out var number, out _) || !NumericTimes.CouldBeDate(number)
            || (columns.Count > 1 && !StampParser.TryParse(row[columns[1]], out stamp)))
        {
            return false;
        }

        stamp = stamp with { Number = number };
        return true;
    }

    private static bool TryReadCalendar(IReadOnlyList<int> columns, RowCursor row, out Stamp stamp)
    {
        var (year, day) = (Whole(row[columns[0]]), Whole(row[columns[2]]));
        var month = CalendarWords.Month(row[columns[1]]) ?? Whole(row[columns[1]]);
        stamp = new() { Date = ((short)(year < 70 ? year + 2000 : year), (short)month, (short)day), HasDate = true };
        return year >= 0 && month >= 0 && day >= 0;
    }

    private static bool TryReadDayOfYear(IReadOnlyList<int> columns, RowCursor row, out Stamp stamp)
    {
        stamp = default;
        var (year, day, clock) = (Whole(row[columns[0]]), Whole(row[columns[1]]), Whole(row[columns[2]]));
        if (year < 1900 || day < 1 || day > (DateTime.IsLeapYear(year) ? 366 : 365) || clock is < 0 or > 2400 || clock % 100 >= 60)
            return false;
        var date = new DateOnly(year, 1, 1).AddDays(day - 1);
        stamp = new() { Date = ((short)year, (short)date.Month, (short)date.Day), HasDate = true, HasClock = true, Clock = new TimeSpan(clock / 100, clock % 100, 0).Ticks };
        return true;
    }

    private static bool TryAddClock(IReadOnlyList<int> columns, int hour, RowCursor row, ref Stamp stamp)
    {
        if (hour < columns.Count && StampParser.TryParse(row[columns[hour]], out var clock))
        {
            stamp = stamp with { Clock = clock.Clock, HasClock = true, Offset = clock.Offset };
            return true;
        }

        for (var (part, unit) = (hour, TimeSpan.TicksPerHour); part < columns.Count; part++, unit /= 60)
        {
            if (!TryAdd(row[columns[part]], unit, part == hour ? 24 : 60, ref stamp))
                return false;
        }

        return true;
    }

    private static bool TryAdd(ReadOnlySpan<char> cell, long unit, int most, ref Stamp stamp)
    {
        if (!NumberParser.TryParse(cell, out var count, out _) || count < 0 || count > most)
            return false;
        stamp = stamp with { Clock = stamp.Clock + (long)Math.Round(count * unit), HasClock = true };
        return true;
    }

    // -1 for anything but a whole number of up to four digits.
    private static int Whole(ReadOnlySpan<char> cell) =>
        NumberParser.TryParse(cell, out var value, out _) && value is >= 0 and <= 9999 && double.IsInteger(value) ? (int)value : -1;
}
