namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>Reads a date, a clock time or both in whatever form, without allocating and without deciding the date's order.</summary>
internal ref struct StampParser
{
    private readonly ReadOnlySpan<char> text;
    private int at;
    private Stamp stamp;
    private (int First, int Second, int Third) fields;
    private int fieldCount;
    private int namedField = -1;
    private char separator;
    private bool? isAfternoon;

    private StampParser(ReadOnlySpan<char> text) => this.text = text;

    public static bool TryParse(ReadOnlySpan<char> text, out Stamp stamp)
    {
        var parser = new StampParser(text);
        var parsed = parser.Parse();
        stamp = parser.stamp;
        return parsed;
    }

    private readonly char Peek(int ahead = 0) => at + ahead < text.Length ? text[at + ahead] : '\0';

    private bool Parse()
    {
        while (at < text.Length)
        {
            var next = text[at];
            var understood = char.IsAsciiDigit(next) ? ReadNumber()
                : char.IsLetter(next) ? ReadWord()
                : next is '+' or '-' or '\u2212' && stamp.HasClock && fieldCount is 0 or 3 ? ReadOffset()
                : at++ > 0 && (next is '-' or '/' or '.' or ',' or '_' or '(' or ')' || char.IsWhiteSpace(next));
            if (!understood)
                return false;
        }

        if (isAfternoon is { } afternoon && !(stamp.HasClock && ApplyHalfOfDay(afternoon)))
            return false;
        if (fieldCount != 3)
            return fieldCount == 0 && stamp.HasClock;
        var (first, second, third) = namedField == 0 ? (fields.Second, fields.First, fields.Third) : fields;
        stamp = stamp with { Date = ((short)first, (short)second, (short)third), HasDate = true, MonthIsNamed = namedField >= 0 };
        return namedField < 2 && second <= 31;
    }

    private int ReadDigits(out int count)
    {
        var value = 0;
        for (count = 0; count < 9 && char.IsAsciiDigit(Peek()); count++)
            value = (value * 10) + (text[at++] - '0');
        return value;
    }

    private bool ReadNumber()
    {
        var before = at > 0 ? text[at - 1] : '\0';
        var value = ReadDigits(out var digits);
        if (Peek() == ':' || fieldCount == 3)
            return stamp.Clock == 0 && ReadClock(value, digits);
        if (digits == 8 && fieldCount == 0 && Peek() is 'T' or ' ' or '_')
            return AddField(value / 10000) && AddField(value / 100 % 100) && AddField(value % 100);

        // One separator throughout tells a date from a run of decimal numbers.
        if (fieldCount == 1)
            separator = before;
        return digits is 1 or 2 or 4 && (fieldCount < 2 || namedField >= 0 || (before == separator && before != ',' && (before != ' ' || text[at - digits - 2] == '.')))
            && AddField(value);
    }

    private bool AddField(int value)
    {
        fields = fieldCount++ switch { 0 => (value, 0, 0), 1 => (fields.First, value, 0), _ => (fields.First, fields.Second, value) };
        return true;
    }

    private bool ReadClock(int hours, int digits)
    {
        var (minutes, seconds, hasSeconds) = (0, 0, digits == 6);
        if (digits is 4 or 6)
        {
            (hours, minutes, seconds) = hasSeconds ? (hours / 10000, hours / 100 % 100, hours % 100) : (hours / 100, hours % 100, 0);
        }
        else if (Peek() is ':' or '.' or 'h' or '-' && Peek() is var mark)
        {
            if (!TryReadSixtieths(out minutes) || ((hasSeconds = Peek() == mark && char.IsAsciiDigit(Peek(1))) && !TryReadSixtieths(out seconds)))
                return false;
        }
        else if (!text[at..].TrimStart().EndsWith("m", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var clock = (((((hours * 60L) + minutes) * 60) + seconds) * TimeSpan.TicksPerSecond) + (hasSeconds ? ReadFraction() : 0);
        stamp = stamp with { Clock = clock, HasClock = true };
        return minutes < 60 && seconds <= 60 && clock < TimeSpan.TicksPerDay + TimeSpan.TicksPerHour && hours <= 24;
    }

    private bool TryReadSixtieths(out int value)
    {
        at++;
        value = ReadDigits(out var digits);
        return digits is 1 or 2;
    }

    private long ReadFraction()
    {
        if (Peek() is not ('.' or ',' or ':') || !char.IsAsciiDigit(Peek(1)))
            return 0;
        var (ticks, weight) = (0L, TimeSpan.TicksPerSecond);
        for (at++; char.IsAsciiDigit(Peek()); at++)
            ticks += (text[at] - '0') * (weight /= 10);
        return ticks;
    }

    private bool ReadOffset()
    {
        var sign = text[at++] == '+' ? 1 : -1;
        var hours = ReadDigits(out var digits);
        var minutes = 0;
        if (digits == 4)
            (hours, minutes) = (hours / 100, hours % 100);
        else if (digits is not (1 or 2) || (Peek() == ':' && !TryReadSixtieths(out minutes)))
            return false;
        stamp = stamp with { Offset = (short)(sign * ((hours * 60) + minutes)) };
        return hours <= 14 && minutes < 60;
    }

    private bool ReadWord()
    {
        var start = at;
        while (char.IsLetter(Peek()))
            at++;
        var word = text[start..at];
        if (word is "T" or "t")
            return fieldCount == 3;
        if (stamp.HasClock && word is ['a' or 'A' or 'p' or 'P', ..] && (word[1..] is "m" or "M" || (word.Length == 1 && SkipDottedM())))
            return ApplyHalfOfDay(word[0] is 'p' or 'P');
        if (CalendarWords.IsAfternoon(word) is { } afternoon)
        {
            isAfternoon = afternoon;
            return true;
        }

        if (stamp.HasClock && TimeZones.OffsetOfAbbreviation(word) is { } offset)
        {
            stamp = stamp with { Offset = stamp.Offset ?? offset };
            return true;
        }

        if (namedField >= 0 || fieldCount == 3 || CalendarWords.Month(word) is not { } month)
            return CalendarWords.IsFiller(word);
        namedField = fieldCount;
        return AddField(month);
    }

    private bool SkipDottedM()
    {
        var rest = text[at..].TrimStart(". \u00A0");
        at = text.Length - Math.Max(0, rest.Length - 1);
        return rest is ['m' or 'M', ..];
    }

    private bool ApplyHalfOfDay(bool afternoon)
    {
        const long half = 12 * TimeSpan.TicksPerHour;
        if (stamp.Clock >= half + TimeSpan.TicksPerHour)
            return afternoon;
        stamp = stamp with { Clock = (stamp.Clock % half) + (afternoon ? half : 0) };
        return true;
    }
}
