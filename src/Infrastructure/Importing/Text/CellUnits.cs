using Wallflux.Infrastructure.Importing.Channels;

namespace Wallflux.Infrastructure.Importing.Text;

/// <summary>Readings that carry their unit, as in "20.5 °C".</summary>
internal static class CellUnits
{
    public static bool HoldsReading(string cell) =>
        TrySplit(cell, out var number, out var unit) && NumberParser.TryParse(number, out _, out _) && IsUnit(unit.ToString());

    public static bool IsUnit(string text) => text is "%" or "%RH" or "% RH" || (!text.AsSpan().ContainsAny(",;\t|") && Units.Find(text) is not null);

    /// <summary>Splits before the first letter or sign that no number holds.</summary>
    public static bool TrySplit(ReadOnlySpan<char> cell, out ReadOnlySpan<char> number, out ReadOnlySpan<char> unit)
    {
        var end = 0;
        while (end < cell.Length && (char.IsAsciiDigit(cell[end]) || cell[end] is '+' or '-' or '\u2212' or '.' or ',' or 'e' or 'E' || char.IsWhiteSpace(cell[end])))
            end++;
        number = cell[..end].TrimEnd();
        unit = cell[end..];
        return end > 0 && end < cell.Length;
    }
}
