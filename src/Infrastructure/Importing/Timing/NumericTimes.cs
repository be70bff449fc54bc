namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>Times written as one number. For dates from 1973 to 2099 the forms' ranges tell them apart.</summary>
internal static class NumericTimes
{
    private static readonly long SerialEpoch = new DateTime(1899, 12, 30).Ticks;

    public static bool CouldBeDate(double number) => IsSerial(number) || Compact(number) is not null || UnixTicks(number) is not null;

    /// <summary>Days since 30 December 1899, as spreadsheets count.</summary>
    public static bool IsSerial(double number) => number is >= 26_665 and < 73_051;

    /// <summary>Whether the numbers are dates with their separators left out, as in 20250131143000.</summary>
    public static bool AreCompact(List<Stamp> stamps) => stamps.TrueForAll(stamp => Compact(stamp.Number) is not null);

    /// <param name="resolution">The ticks to round to, since a serial's decimals seldom hit the second.</param>
    public static long SerialTicks(double number, long resolution) =>
        SerialEpoch + ((long)Math.Round(number * TimeSpan.TicksPerDay / resolution) * resolution);

    /// <summary>Seconds, milliseconds, microseconds or nanoseconds since 1970, to the millisecond.</summary>
    public static long? UnixTicks(double number)
    {
        for (var perSecond = 1.0; perSecond <= 1e9; perSecond *= 1000)
        {
            if (number / perSecond is >= 1e8 and < 4.1e9 and var seconds)
                return DateTime.UnixEpoch.Ticks + ((long)Math.Round(seconds * 1000) * TimeSpan.TicksPerMillisecond);
        }

        return null;
    }

    public static long? Compact(double number)
    {
        var padded = number switch
        {
            >= 1973e4 and < 2100e4 => number * 1e6,
            >= 1973e8 and < 2100e8 => number * 100,
            >= 1973e10 and < 2100e10 => number,
            _ => 0,
        };
        var (date, clock) = long.DivRem((long)padded, 1_000_000);
        var (hours, minutes, seconds) = (clock / 10000, clock / 100 % 100, clock % 100);
        var stamp = new Stamp
        {
            Date = ((short)(date / 10000), (short)(date / 100 % 100), (short)(date % 100)),
            HasDate = date > 0 && hours <= 24 && minutes < 60 && seconds < 60,
            Clock = ((((hours * 60) + minutes) * 60) + seconds) * TimeSpan.TicksPerSecond,
        };
        return stamp.LocalTicks(DateOrder.Ymd);
    }
}
