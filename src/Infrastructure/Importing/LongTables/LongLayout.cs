using System.Text.RegularExpressions;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Formats;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.LongTables;

/// <summary>Which columns of a long table hold the time, the value, its unit and the keys that name its series.</summary>
internal sealed partial record LongLayout(string Format, string[] Headings, TimeColumns Time, int Value, int[] Keys, int? Unit)
{
    public const string HomeAssistant = "homeAssistant";
    public const string InfluxDb = "influxDb";
    private const int SampleRows = 40;

    /// <summary>Looks for a header among the first lines; null where the table is not long.</summary>
    public static (LongLayout Layout, char Delimiter, int HeaderLine)? Find(SourceFile file)
    {
        foreach (var delimiter in ",;\t|")
        {
            var rows = Sample(file.Head, delimiter);
            var header = rows.FindIndex(row => row.Cells.Length >= 3 && row.Cells.Any(IsTimeHeading) && !row[0].StartsWith("#d", StringComparison.Ordinal)
                && row.Cells.Count(cell => cell.Length > 0) >= 3 && !row.Cells.Any(cell => NumberParser.TryParse(cell, out _, out _) || StampParser.TryParse(cell, out _)));
            if (header < 0 || header + 1 == rows.Count)
                continue;
            var headings = rows[header].Cells;
            if ((OfInfluxDb(headings) ?? OfHomeAssistant(headings) ?? OfAnyTable(headings, rows[(header + 1)..])) is { } layout)
                return (layout, delimiter, rows[header].Line);
        }

        return null;
    }

    /// <summary>A series is its field, measurement and tags, and each table of a result may have its own header.</summary>
    public static LongLayout? OfInfluxDb(string[] headings)
    {
        var (time, value) = (Array.IndexOf(headings, "_time"), Array.IndexOf(headings, "_value"));
        int[] keys = [.. Where(headings, heading => heading is not ("" or "result" or "table" or "_start" or "_stop" or "_time" or "_value"))];
        return time < 0 || value < 0 ? null : new(InfluxDb, headings, new([time], false), value, keys, null);
    }

    private static LongLayout? OfHomeAssistant(string[] headings)
    {
        var (entity, state) = (Array.IndexOf(headings, "entity_id"), Array.IndexOf(headings, "state"));
        var time = Array.FindIndex(headings, heading => heading is "last_changed" or "last_updated");
        return entity < 0 || state < 0 || time < 0 ? null : new(HomeAssistant, headings, new([time], false), state, [entity], UnitColumn(headings));
    }

    private static LongLayout? OfAnyTable(string[] headings, List<SampleRow> rows)
    {
        if (TimeColumns.Find([.. rows.Select(row => row.Cells)], column => column < headings.Length && IsTimeHeading(headings[column])) is not { Form: not TimeForm.Elapsed } time)
            return null;
        var unit = UnitColumn(headings);
        int[] others = [.. Where(headings, heading => !Remark().IsMatch(heading)).Except(time.Indices).Where(column => column != unit)];
        int[] named = [.. others.Where(column => KeyHeading().IsMatch(headings[column]))];
        int[] numeric = [.. others.Except(named).Where(column => rows.Exists(row => NumberParser.TryParse(row[column], out _, out _)))];
        int[] texts = [.. others.Except(numeric).Where(column => rows.TrueForAll(row => !NumberParser.IsMissing(row[column]) && !StampParser.TryParse(row[column], out _)))];

        // A heading that names a quantity belongs to a wide table.
        if (numeric.Any(column => !ValueHeading().IsMatch(headings[column]) && RoleGuesser.Guess(HeadingUnits.Split(headings[column]).Name, null) is not null))
            return null;
        int[] values = numeric.Length == 1 ? numeric : [.. numeric.Where(column => ValueHeading().IsMatch(headings[column]))];
        int[] keys = [.. named.Union(texts).Order()];
        return values is [var value] && keys.Length > 0
            && (named.Length > 0 || ValueHeading().IsMatch(headings[value]) || rows.DistinctBy(row => row[keys[0]]).Count() > 1)
            ? new("longTable", headings, time, value, keys, unit)
            : null;
    }

    private static bool IsTimeHeading(string heading) => TimeColumns.IsTimeHeading(heading) || heading is "last_changed" or "created_at";

    private static int? UnitColumn(string[] headings) => Where(headings, UnitHeading().IsMatch).Select(column => (int?)column).FirstOrDefault();

    private static IEnumerable<int> Where(string[] headings, Func<string, bool> test) => Enumerable.Range(0, headings.Length).Where(column => test(headings[column]));

    private static List<SampleRow> Sample(string head, char delimiter)
    {
        var sample = new List<SampleRow>();
        using var rows = new DelimitedRows(new StringReader(head), delimiter);
        try
        {
            while (sample.Count < SampleRows && rows.Read() && rows.CellCount <= ImportLimits.MaxColumns)
            {
                if (rows.ToArray() is var cells && SampleRow.FilledWidth(cells) > 0)
                    sample.Add(new(rows.Position, cells));
            }
        }
        catch (ImportException)
        {
            // The reader that takes the file reports this.
        }

        return sample;
    }

    [GeneratedRegex("^(value|val|reading|state|(mess)?wert|valeur|valore?)$", RegexOptions.IgnoreCase)]
    private static partial Regex ValueHeading();

    [GeneratedRegex("^((sensor|channel|entity|series|device|point|tag|variable|parameter|metric|field|signal)([ _]?(id|name))?|name|quantity|topic|kanal|messstelle|capteur|nom|sensore|canale?|nombre)$", RegexOptions.IgnoreCase)]
    private static partial Regex KeyHeading();

    [GeneratedRegex("^(units?|uom|unit_of_measurement|einheit|unit[éà]|unidad)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitHeading();

    [GeneratedRegex("^(|#|id|no\\.?|index|row|record)$|status|quality|flag|alarm|comment|note|remark|event", RegexOptions.IgnoreCase)]
    private static partial Regex Remark();
}
