using System.Text.RegularExpressions;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Finds the times that only their headings tell from readings: calendar fields and elapsed time.</summary>
internal static partial class HeadedTimes
{
    private static readonly string[][] Fields = [.. new[]
    {
        "year yr yyyy yy jahr année annee anno año", "month mon mo mm monat mois mese mes", "day dy dd tag jour giorno día dia",
        "hour hr hh h stunde heure ora hora time zeit uhrzeit", "minute min mi mn mm minuto", "second sec ss s sekunde seconde secondo segundo",
    }.Select(words => words.Split(' '))];

    private static readonly Dictionary<string, double> UnitSeconds = new (double Seconds, string Words)[]
    {
        (0.001, "ms msec millis milliseconds"),
        (1, "s sec secs second seconds sek sekunden secondes secondi segundos"),
        (60, "min mins minute minutes minuten minuti minutos"),
        (3600, "h hr hrs hour hours std stunden heures ore horas"),
        (86_400, "d day days tage jours giorni días dias"),
    }.SelectMany(unit => unit.Words.Split(' '), (unit, word) => (word, unit.Seconds)).ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <param name="written">The time that the cells alone suggest.</param>
    /// <param name="spaced">Whether blanks are the delimiter, which parts a heading from its unit.</param>
    public static TimeColumns? Find(List<SampleRow> others, List<SampleRow> readings, TimeColumns? written, bool spaced)
    {
        var sample = readings[readings.Count / 2];
        var header = others.FindAll(row => row.Line < sample.Line);
        if (written is { IsNumeric: false })
        {
            var dateOnly = written.Indices.Count == 1 && readings.TrueForAll(row => !StampParser.TryParse(row[written.Indices[0]], out var stamp) || stamp.Clock == 0);
            var clock = dateOnly ? header.Select(row => FieldColumns(row, 3)).LastOrDefault(found => found.Count > 0 && !found.Contains(written.Indices[0])) : null;
            return clock is null ? null : new([written.Indices[0], .. clock], false) { Form = TimeForm.DateAndHour };
        }

        if (header.Select(row => FieldColumns(row, 0)).LastOrDefault(found => found.Count >= 3) is { } calendar)
            return new(calendar, false) { Form = TimeForm.Calendar };
        return Enumerable.Range(0, Math.Min(sample.Cells.Length, ImportLimits.MaxColumns))
            .Select(column => Elapsed(header, readings, column, spaced))
            .Where(time => time is not null && (written is null || written.Indices[0] == time.Indices[0] || (written.Form == TimeForm.Elapsed && time.SecondsPerUnit is not null)))
            .FirstOrDefault();
    }

    // The columns of successive fields, as far as they go. The first "mm" is the month and the second the minute.
    private static List<int> FieldColumns(SampleRow names, int firstField)
    {
        var columns = new List<int>();
        foreach (var words in Fields.Skip(firstField))
        {
            var column = Enumerable.Range(0, names.Cells.Length).Except(columns)
                .FirstOrDefault(index => words.Contains(names[index].Split('(', '[')[0].Trim('#', ' '), StringComparer.OrdinalIgnoreCase), -1);
            if (column < 0)
                break;
            columns.Add(column);
        }

        return columns;
    }

    private static TimeColumns? Elapsed(List<SampleRow> header, List<SampleRow> readings, int column, bool spaced)
    {
        var names = header.FindLastIndex(row => TimeHeading().IsMatch(row[column]));
        names = names < 0 && column == 0 ? header.FindLastIndex(row => UnitSeconds.ContainsKey(row[0].Trim('#', ' '))) : names;
        if (names < 0)
            return null;
        var counts = readings.Where(row => row.Line > header[names].Line)
            .Select(row => NumberParser.TryParse(row[column], out var count, out _) ? count : double.NaN).Where(double.IsFinite).ToList();
        if (counts.Count < 2 || counts.TrueForAll(NumericTimes.CouldBeDate) || counts.Min() == counts.Max()
            || counts.Zip(counts.Skip(1), (earlier, later) => Math.Sign(later - earlier)).Sum() is var trend && 3 * Math.Abs(trend) < counts.Count - 1)
        {
            return null;
        }

        var parted = spaced && header[names][column + 1] is ['(' or '[', ..] ? header[names][column + 1] : "";
        var words = Word().Matches($"{string.Join(' ', header.Skip(names).Take(2).Select(row => row[column]))} {parted}");
        return TimeColumns.Elapsed(column, words.Select(word => UnitSeconds.TryGetValue(word.Value, out var seconds) ? seconds : (double?)null).LastOrDefault(seconds => seconds is not null));
    }

    [GeneratedRegex(@"time|elapsed|duration|zeit|dauer|temps|durée|tempo|tiempo|^#? ?t($|[ _/]*[(\[]?(s|sec|min|h|d)[)\]]?$)|^(seconds|minutes|hours|days)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeHeading();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();
}
