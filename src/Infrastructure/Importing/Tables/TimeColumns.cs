using System.Text.RegularExpressions;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Tables;

internal enum TimeForm
{
    /// <summary>A date and time, as text or as one number.</summary>
    Written,

    /// <summary>A number or a clock reading, without a date.</summary>
    Elapsed,

    /// <summary>Year, month and day, then perhaps hour, minute and second.</summary>
    Calendar,

    /// <summary>A date and an hour, then perhaps minute and second.</summary>
    DateAndHour,

    /// <summary>Year, day of the year and hhmm.</summary>
    DayOfYear,

    /// <summary>Written, with milliseconds in the last column.</summary>
    WithMilliseconds,
}

/// <summary>The columns that together give a row's time: one, or a date, a clock time and perhaps AM or PM or an offset.</summary>
/// <param name="IsNumeric">Whether the first holds a number, such as a spreadsheet serial or Unix time.</param>
internal sealed partial record TimeColumns(IReadOnlyList<int> Indices, bool IsNumeric)
{
    public TimeForm Form { get; init; }

    /// <summary>The seconds in one unit of elapsed time; null where the file does not say.</summary>
    public double? SecondsPerUnit { get; init; }

    public static TimeColumns Elapsed(int column, double? secondsPerUnit) => new([column], true) { Form = TimeForm.Elapsed, SecondsPerUnit = secondsPerUnit };

    public static bool IsTimeHeading(string heading) => TimeWords().IsMatch(heading);

    /// <summary>Finds the time in a sample of rows of readings; null where there is none.</summary>
    public static TimeColumns? Find(IReadOnlyList<string[]> rows, Func<int, bool> hasTimeHeading)
    {
        var columns = Enumerable.Range(0, Math.Min(ImportLimits.MaxColumns, rows.Max(row => row.Length)))
            .OrderByDescending(column => rows.Any(row => row.ElementAtOrDefault(column) != rows[0].ElementAtOrDefault(column)))
            .ThenByDescending(hasTimeHeading)
            .ToArray();
        int? First(Func<string, bool> test) => columns.Where(column => Mostly(column, test)).Select(column => (int?)column).FirstOrDefault();
        bool Mostly(int column, Func<string, bool> test) => 2 * rows.Count(row => column < row.Length && test(row[column])) >= rows.Count;

        var clock = First(cell => StampParser.TryParse(cell, out var stamp) && !stamp.HasDate);
        var dated = First(cell => StampParser.TryParse(cell, out var stamp) && stamp.HasDate && stamp.HasClock);
        var date = First(cell => StampParser.TryParse(cell, out var stamp) && stamp.HasDate);

        // A spreadsheet may write a column of dates with midnight after each.
        if (dated is not null && (clock is null || Mostly(dated.Value, cell => StampParser.TryParse(cell, out var stamp) && stamp.Clock > 0)))
            return new([dated.Value], false);
        if (date is not null && clock is not null)
        {
            var suffixed = Mostly(clock.Value + 1, cell => ClockSuffix().IsMatch(cell));
            return new(suffixed ? [date.Value, clock.Value, clock.Value + 1] : [date.Value, clock.Value], false);
        }

        if (date is not null)
            return new([date.Value], false);
        var number = columns.Where(column => (hasTimeHeading(column) || column == 0) && Mostly(column, IsDateNumber)).Select(column => (int?)column).FirstOrDefault();
        if (number is not null)
            return new(clock is null ? [number.Value] : [number.Value, clock.Value], true);
        return (clock ?? First(cell => ElapsedTime.TryParseClock(cell, out _))) is { } elapsed ? Elapsed(elapsed, null) : null;
    }

    private static bool IsDateNumber(string cell) => NumberParser.TryParse(cell, out var value, out _) && NumericTimes.CouldBeDate(value);

    [GeneratedRegex("time|date|elapsed|epoch|unix|zeit|datum|fecha|heure|^(t|ts|data|ora|hora|utc)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeWords();

    [GeneratedRegex(@"^([ap]\.?m\.?|[+-]\d\d:\d\d|UTC|GMT|BST|CES?T)$", RegexOptions.IgnoreCase)]
    private static partial Regex ClockSuffix();
}
