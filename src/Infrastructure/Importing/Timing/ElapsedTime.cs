using System.Text.RegularExpressions;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>Times without a date: a count since the start, or the time of day alone.</summary>
internal static partial class ElapsedTime
{
    private const double Day = 86_400;
    private const double LongestSeconds = 1e9;

    /// <summary>The stamp's number is in seconds.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, double secondsPerUnit, out Stamp stamp)
    {
        var isNumber = NumberParser.TryParse(cell, out var count, out var mark);
        var seconds = count * secondsPerUnit;
        var parsed = isNumber || TryParseClock(cell, out seconds);
        stamp = new() { Number = seconds, HasClock = !isNumber, MayHoldThousands = mark is DecimalMark.DoubtfulPoint or DecimalMark.DoubtfulComma };
        return parsed && Math.Abs(seconds) < LongestSeconds;
    }

    /// <summary>Reads 14:30, 2:30 PM, 49:00:00 and "2d 01:00:00".</summary>
    public static bool TryParseClock(ReadOnlySpan<char> cell, out double seconds)
    {
        seconds = 0;
        if (StampParser.TryParse(cell, out var stamp))
        {
            seconds = (double)stamp.Clock / TimeSpan.TicksPerSecond;
            return !stamp.HasDate;
        }

        if (!Duration().IsMatch(cell))
            return false;
        var parts = Duration().Match(cell.ToString()).Groups;
        double Part(string name) => NumberParser.TryParse(parts[name].ValueSpan, out var value, out _) ? value : 0;
        seconds = (Part("d") * Day) + (Part("h") * 3600) + (Part("m") * 60) + Part("s");
        return true;
    }

    /// <summary>Each row's seconds, counting on where a clock passes midnight.</summary>
    public static double[] Seconds(List<Stamp> stamps)
    {
        var seconds = stamps.Select(stamp => stamp.Number).ToArray();
        if (!StayWithinDay(stamps))
            return WithThousands(stamps, seconds);
        var direction = seconds.Zip(seconds.Skip(1), (earlier, later) => Math.Sign(later - earlier)).Sum() < 0 ? -1 : 1;
        for (var (row, days) = (1, 0); row < seconds.Length; row++)
        {
            days += direction * (stamps[row].Number - stamps[row - 1].Number) < -Day / 2 ? direction : 0;
            seconds[row] += days * Day;
        }

        var firstDay = Math.Floor(seconds.Min() / Day) * Day;
        return Array.ConvertAll(seconds, value => value - firstDay);
    }

    /// <summary>A stopwatch begins within a step or two of zero; a clock that begins later shows the time of day.</summary>
    public static bool AreTimesOfDay(List<Stamp> stamps, double[] seconds) =>
        StayWithinDay(stamps) && seconds.Min() > 2 * (seconds.Max() - seconds.Min()) / (seconds.Length - 1);

    // In 0, 600, 1,200 time would run backwards if the mark were a decimal one.
    private static double[] WithThousands(List<Stamp> stamps, double[] seconds)
    {
        var grouped = stamps.Select(stamp => stamp.MayHoldThousands ? 1000 * stamp.Number : stamp.Number).ToArray();
        return !Rises(seconds) && Rises(grouped) ? grouped : seconds;
    }

    private static bool Rises(double[] seconds) => seconds.Zip(seconds.Skip(1), (earlier, later) => later >= earlier).All(rises => rises);

    private static bool StayWithinDay(List<Stamp> stamps) => stamps.TrueForAll(stamp => stamp.HasClock && stamp.Number <= Day);

    [GeneratedRegex("^((?<d>[0-9]{1,4})( ?d(ays?)?,? ?|[. ]))?(?<h>[0-9]{1,5}):(?<m>[0-5][0-9])(:(?<s>[0-5][0-9]([.,][0-9]+)?))?$")]
    private static partial Regex Duration();
}
