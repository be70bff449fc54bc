namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>A row's time as it was written, before the order of its date and its zone are known.</summary>
internal readonly record struct Stamp
{
    /// <summary>The date's three fields. A named month is always the second.</summary>
    public (short First, short Second, short Third) Date { get; init; }

    public bool HasDate { get; init; }

    public bool MonthIsNamed { get; init; }

    public bool HasClock { get; init; }

    /// <summary>Ticks since midnight.</summary>
    public long Clock { get; init; }

    /// <summary>Minutes ahead of UTC, where stated.</summary>
    public short? Offset { get; init; }

    /// <summary>The value of a numeric time column.</summary>
    public double Number { get; init; }

    /// <summary>Whether an elapsed time is written like 1,200.</summary>
    public bool MayHoldThousands { get; init; }

    /// <summary>The ticks on the logger's clock; null where no such date exists. A date that shows its own order keeps it.</summary>
    public long? LocalTicks(DateOrder order)
    {
        var (first, second, third) = Date;
        var (year, month, day) = first > 31 || (order == DateOrder.Ymd && third <= 31) ? (first, second, third)
            : order == DateOrder.Mdy && !MonthIsNamed ? (third, first, second)
            : (third, second, first);
        var fullYear = year >= 100 ? year : year >= 70 ? year + 1900 : year + 2000;
        var exists = HasDate && fullYear is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(fullYear, month);
        return exists ? new DateTime(fullYear, month, day).Ticks + Clock : null;
    }
}
