using System.Buffers;
using System.Collections.Frozen;
using System.Globalization;

namespace Wallflux.Infrastructure.Importing.Text;

/// <summary>What a number's spelling says about the decimal mark.</summary>
internal enum DecimalMark : byte
{
    None,
    Point,
    Comma,

    /// <summary>As in 1.234, where the point may group thousands.</summary>
    DoubtfulPoint,

    /// <summary>As in 1,234, where the comma may group thousands.</summary>
    DoubtfulComma,
}

/// <summary>Reads numbers in any of the usual conventions, and knows what loggers write for a missing one.</summary>
internal static class NumberParser
{
    private const int MaxLength = 64;
    private static readonly SearchValues<char> Digits = SearchValues.Create("0123456789");
    private static readonly SearchValues<char> Fillers = SearchValues.Create("-+*#?._/ \u2013\u2014\u2212");

    private static readonly FrozenSet<string>.AlternateLookup<ReadOnlySpan<char>> MarkerWords = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "nan", "na", "n/a", "n.a.", "null", "none", "nil", "inf", "infinity", "\u221E", "missing", "nodata", "no data", "err", "error",
        "burnout", "open", "over", "under", "overflow", "overrange", "ovr", "ovf", "ol", "unavailable", "unknown", "invalid", "<na>", "\\N",
        "1.#INF", "1.#IND", "1.#QNAN").GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether a trimmed cell is empty, or holds a word or spreadsheet error that stands for no reading.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        !cell.ContainsAnyExcept(Fillers) || MarkerWords.Contains(cell.TrimStart("+-")) || (cell is ['#', var next, ..] && char.IsUpper(next));

    /// <summary>Whether a number is one that loggers write in place of a reading.</summary>
    public static bool IsMarker(double value) =>
        Math.Abs(value) is 6999 or 7999 or 9999 or 9999.9 or 9999.99 or 99999 or 999999 or >= 1e30 || value is -999 or -999.9 or -999.99 or -32768;

    /// <summary>Reads a trimmed cell. A doubtful mark is read as a decimal mark, so the value may be a thousand times too small.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double value, out DecimalMark mark)
    {
        (value, mark) = (double.NaN, DecimalMark.None);
        if (cell.IsEmpty || cell.Length > MaxLength)
            return false;
        var negative = cell[0] is '-' or '\u2212' or '\u2013';
        if (negative || cell[0] == '+')
            cell = cell[1..].TrimStart();

        Span<char> plain = stackalloc char[cell.Length];
        cell.Replace(plain, '\u2212', '-');
        if (!TryMakePlain(ref plain, out mark)
            || !double.TryParse(plain, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out value))
        {
            return false;
        }

        value = negative ? -value : value;
        return true;
    }

    // Removes thousands separators and makes the decimal mark a point.
    private static bool TryMakePlain(ref Span<char> text, out DecimalMark mark)
    {
        mark = DecimalMark.None;
        var first = text.IndexOfAnyExcept(Digits);
        if (first < 0 || text[first] is 'e' or 'E')
            return true;

        var separator = text[first];
        var mayGroup = first is >= 1 and <= 3 && text[0] != '0' && StartsGroup(text[first..], separator);
        var alone = first + 4 == text.Length || !mayGroup || text[first + 4] is 'e' or 'E';
        if (separator is '.' or ',' && alone)
        {
            var doubtful = mayGroup && first + 4 == text.Length;
            mark = separator == '.' ? (doubtful ? DecimalMark.DoubtfulPoint : DecimalMark.Point) : (doubtful ? DecimalMark.DoubtfulComma : DecimalMark.Comma);
            text[first] = '.';
            return true;
        }

        if (!mayGroup || !(separator is '.' or ',' or '\'' or '\u2019' || char.IsWhiteSpace(separator)))
            return false;
        for (; StartsGroup(text[first..], separator); first += 3)
        {
            text[(first + 1)..].CopyTo(text[first..]);
            text = text[..^1];
        }

        if (first == text.Length)
            return true;
        if (text[first] == separator || text[first] is not ('.' or ','))
            return false;
        mark = text[first] == '.' ? DecimalMark.Point : DecimalMark.Comma;
        text[first] = '.';
        return true;
    }

    private static bool StartsGroup(ReadOnlySpan<char> text, char separator) =>
        text.Length >= 4 && text[0] == separator && !text[1..4].ContainsAnyExcept(Digits) && (text.Length == 4 || !char.IsAsciiDigit(text[4]));
}
