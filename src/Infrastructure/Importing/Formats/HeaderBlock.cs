using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Picks the names and the units out of the rows above the readings.</summary>
internal static partial class HeaderBlock
{
    public static List<Heading> Read(List<SampleRow> above, List<string[]> readings, TimeColumns time, bool spaced, List<Warning> warnings)
    {
        // The median, so that one damaged row does not widen the table.
        var width = readings.Select(SampleRow.FilledWidth).Order().ElementAt(readings.Count / 2);
        var rows = above.Select(row => row with { Cells = spaced ? AlignSpaced(row.Cells, width, time) : AlignUnnamedIndex(row.Cells, width, time) }).ToList();
        int[] columns = [.. Enumerable.Range(0, width).Except(time.Indices)];

        // Of equally likely rows, the one nearest the readings.
        var names = rows.Where(row => CouldBeNames(row, columns)).Reverse().MaxBy(row => Filled(row, columns).Distinct().Count() + NameBonus(row, time, width))
            ?? rows.FindLast(row => TimeColumns.IsTimeHeading(row[time.Indices[0]]) && HasLettersAmongNames(row, columns));
        var below = rows.Where(row => names is null || row.Line > names.Line).Where(row => !IsProcessingRow(row, columns)).ToList();
        var units = below.Find(row => IsUnitsRow(row, columns))
            ?? rows.FindLast(row => row != names && IsUnitsRow(row, columns))
            ?? below.Find(row => names is not null && Filled(row, columns).Any() && row[0] is not ['#', ..] && !Filled(row, columns).Any(IsNumber));

        var ignored = rows.Where(row => row != names && row != units && !IsProcessingRow(row, columns) && !row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)).ToList();
        if (ignored is [var title, ..])
        {
            warnings.Add(new("titleSkipped", $"{ignored.Count} line(s) above the readings were taken as titles or comments. "
                + $"The first is line {title.Line}: {Place.Quote(string.Join(' ', title.Cells).Trim())}."));
        }

        var count = Math.Max(time.Indices.Max() + 1, names is null ? width : Math.Max(SampleRow.FilledWidth(names.Cells), NamedWidth(names, width, readings)));
        return [.. Enumerable.Range(0, count).Select(column => new Heading(Name(names, column), Unit(units, column)))];
    }

    // Whole numbers beyond the header's end may come from unquoted decimal commas. They get no column, so that the row is refused.
    private static int NamedWidth(SampleRow names, int width, List<string[]> readings) =>
        width > names.Cells.Length && readings.Exists(row => row.Skip(names.Cells.Length).Any(cell => cell.Contains('.', StringComparison.Ordinal)))
            ? width
            : Math.Min(width, names.Cells.Length);

    private static bool CouldBeNames(SampleRow row, int[] columns) =>
        2 * Filled(row, columns).Count() >= Math.Max(1, columns.Length) && !IsUnitsRow(row, columns) && !IsProcessingRow(row, columns);

    private static double NameBonus(SampleRow row, TimeColumns time, int width) =>
        (TimeColumns.IsTimeHeading(row[time.Indices[0]]) ? 1.5 : 0) + (SampleRow.FilledWidth(row.Cells) == width ? 0.25 : 0)
        + (row.Cells.Any(cell => RoleGuesser.Guess(HeadingUnits.Split(cell).Name, null) is not null) ? 1 : 0);

    private static string Name(SampleRow? names, int column)
    {
        var name = names?[column] ?? "";
        name = column == 0 && name.Length > 1 ? name.TrimStart('#', '%', ' ') : name;
        return name.Length > 0 ? name.Replace('\n', ' ') : $"column {column + 1}";
    }

    private static string? Unit(SampleRow? units, int column)
    {
        var unit = units?[column] ?? "";
        unit = unit is ['(', .., ')'] or ['[', .., ']'] ? unit[1..^1].Trim() : unit;
        return NumberParser.IsMissing(unit) ? null : unit;
    }

    private static IEnumerable<string> Filled(SampleRow row, int[] columns) => columns.Select(column => row[column]).Where(cell => cell.Length > 0);

    private static bool IsNumber(string cell) => NumberParser.TryParse(cell, out _, out _);

    private static bool IsUnitsRow(SampleRow row, int[] columns) =>
        Filled(row, columns).Count(cell => Units.Find(cell) is not null) is > 0 and var known && 3 * known >= Filled(row, columns).Count()
        && Filled(row, columns).All(cell => RoleGuesser.Guess(cell, null) is null) && !IsAlphabet([.. Filled(row, columns)]);

    // The C of A, B, C is no unit.
    private static bool IsAlphabet(string[] cells) =>
        cells is [[var first], _, ..] && cells.Index().All(cell => cell.Item is [var letter] && letter == first + cell.Index);

    // Where no other row names the columns, a bare C, F, K or V among distinct names is one of them.
    private static bool HasLettersAmongNames(SampleRow row, int[] columns) =>
        Filled(row, columns).Distinct().Count() == columns.Length && !IsProcessingRow(row, columns)
        && Filled(row, columns).Any(cell => Units.Find(cell) is null) && Filled(row, columns).All(cell => cell.Length == 1 || Units.Find(cell) is null);

    private static bool IsProcessingRow(SampleRow row, int[] columns) => Filled(row, columns).Any() && Filled(row, columns).All(Processing().IsMatch);

    // Some tools write no heading, not even an empty one, over the first column.
    private static string[] AlignUnnamedIndex(string[] cells, int width, TimeColumns time) =>
        cells.Length == width - 1 && time.Indices is [0] && RoleGuesser.Guess(HeadingUnits.Split(cells[0]).Name, null) is not null && !TimeColumns.IsTimeHeading(cells[0])
            ? ["", .. cells]
            : cells;

    // Spaces split a heading from its unit and a date from its time, and hide empty headings.
    private static string[] AlignSpaced(string[] words, int width, TimeColumns time)
    {
        var cells = new List<string>();
        foreach (var word in words.Where(word => word.Length > 0).SkipWhile(word => word is "#" or "%"))
        {
            if (cells is [.., var last] && ((word[0] is '(' or '[' && last[0] is not ('(' or '[')) || last.Equals("deg", StringComparison.OrdinalIgnoreCase)))
                cells[^1] += " " + word;
            else
                cells.Add(word);
        }

        var absent = width - cells.Count;
        if (absent > 0 && absent <= time.Indices.Count && time.Indices[^absent] <= cells.Count)
            cells.InsertRange(time.Indices[^absent], Enumerable.Repeat("", absent));

        // Words that do not match the columns one to one cannot be placed.
        return cells.Count == width ? [.. cells] : [string.Join(' ', cells)];
    }

    [GeneratedRegex("^(avg|ave|average|mean|smp|sample|inst|min|max|tot|total|std|tmn|tmx|wvc|[-=_]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Processing();
}
