using System.Text;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Formats;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.LongTables;

/// <summary>Reads a table with one reading to a row, and pivots it to a column for each series.</summary>
/// <remarks>Series can be aligned only once their times are known, so unlike an <see cref="IFormatReader"/> it needs the options.</remarks>
internal sealed class LongTableReader(LongLayout layout, RowCursor rows)
{
    private const char KeySeparator = '\u001F';
    private readonly Dictionary<string, SeriesRows> series = [];
    private readonly StringBuilder key = new();
    private (int Count, int FirstLine) skipped;

    /// <summary>Null where the file is no long table.</summary>
    public static Table? TryRead(SourceFile file, ImportOptions options, List<Warning> warnings, CancellationToken cancellation)
    {
        if (LongLayout.Find(file) is not var (layout, delimiter, headerLine))
            return null;
        using var rows = new DelimitedRows(file.OpenText(), delimiter, headerLine + 1);
        var reader = new LongTableReader(layout, rows);
        for (var count = 1L; rows.Read(); count++)
        {
            ImportLimits.CheckSize(count, count);
            cancellation.ThrowIfCancellationRequested();
            reader.ReadRow();
        }

        return reader.Pivot(options, warnings);
    }

    private void ReadRow()
    {
        if (rows.CellCount <= layout.Value || !RowStamps.TryRead(layout.Time, rows, out var stamp))
        {
            PassOver();
            return;
        }

        var place = new Place(rows.PositionName, rows.Position);
        if (NumberParser.TryParse(rows[layout.Headings.Length], out _, out _))
            throw place.Error("tooManyCellsInRow", "the row has more cells than the header. With decimal commas, separate the cells by semicolons or quote the numbers.");
        key.Clear();
        foreach (var column in layout.Keys)
            key.Append(rows[column]).Append(KeySeparator);
        var name = key.ToString();
        if (!series.TryGetValue(name, out var target))
        {
            ImportLimits.CheckColumns(series.Count + 2);
            series[name] = target = new([.. layout.Keys.Select(column => (layout.Headings[column], rows[column].ToString()))]);
        }

        if (layout.Unit is { } unit && !rows[unit].IsEmpty && !rows[unit].SequenceEqual(target.Unit ??= rows[unit].ToString()))
            throw place.Error("unitChanges", $"the series changes its unit from {Place.Quote(target.Unit)} to {Place.Quote(rows[unit])}. Convert it to one unit.");
        target.Stamps.Add(stamp);
        target.Positions.Add(rows.Position);
        target.Readings.Add(rows[layout.Value], place);
    }

    private void PassOver()
    {
        var cells = rows.ToArray();
        if (layout.Format == LongLayout.InfluxDb && LongLayout.OfInfluxDb(cells) is { } next)
            layout = next;
        else if (SampleRow.FilledWidth(cells) > 0 && cells[0] is not ['#', ..] && !cells.SequenceEqual(layout.Headings))
            skipped = (skipped.Count + 1, skipped.Count == 0 ? rows.Position : skipped.FirstLine);
    }

    private Table Pivot(ImportOptions options, List<Warning> warnings)
    {
        if (skipped.Count > 0)
            warnings.Add(new("rowsSkipped", $"{skipped.Count} row(s) without a time and a value were left out. The first is line {skipped.FirstLine}."));
        var holds = layout.Format == LongLayout.HomeAssistant;
        var named = series.Values.Select(one => (Rows: one, Heading: HeadingOf(one))).ToLookup(one => one.Rows.Readings.HasReadings && (holds || one.Rows.Stamps.Count > 1));
        if (!named[true].Any())
            throw new ImportException("noReadings", "No series of the table holds numbers at several times. Export the sensors' history.");
        if (named[false].Any())
            warnings.Add(new("seriesSkipped", $"Series without a run of numbers were left out: {string.Join(", ", named[false].Take(20).Select(one => Place.Quote(one.Heading.Name)))}."));

        DecimalConvention.Settle([.. named[true].Select(one => one.Rows.Readings)], warnings);
        var notes = new List<Warning>();
        Series[] timed = [.. named[true].Select(one => Resolve(one.Rows, one.Heading, options, notes))];
        warnings.AddRange(notes.Distinct());
        var grid = PivotedRows.Of(timed, holds, warnings);
        return new(layout.Format, [new("time"), .. named[true].Select(one => one.Heading)], new([0], false), grid);
    }

    // A series is named by the keys that tell it from the others.
    private Heading HeadingOf(SeriesRows one)
    {
        // Home Assistant writes to InfluxDB with the unit as the measurement.
        var unit = one.Keys.Where(part => part.Heading == "_measurement" && Units.Find(part.Text) is not null).Select(part => part.Text).FirstOrDefault();
        var parts = one.Keys.Where(part => part.Text.Length > 0 && part.Text != unit).ToList();
        var telling = parts.FindAll(part => !series.Values.All(other => other.Keys.Contains(part)));
        var fallback = parts.Exists(part => part.Heading == "_field") ? parts.FindAll(part => part.Heading == "_field") : parts;
        var name = string.Join(' ', (telling.Count > 0 ? telling : fallback).Select(part => part.Text));
        return new(name.Length > 0 ? name : layout.Headings[layout.Value], one.Unit ?? unit ?? HeadingUnits.Split(layout.Headings[layout.Value]).Unit);
    }

    private Series Resolve(SeriesRows one, Heading heading, ImportOptions options, List<Warning> warnings)
    {
        one.Readings.BlankMarkers();
        if (one.Readings.FirstText is var (place, text))
            warnings.Add(new("textAsMissing", $"Series {Place.Quote(heading.Name)} holds text, first {text} at {place}, which was taken as missing readings."));
        var zone = layout.Time.Indices.Select(column => TimeZones.InHeading(layout.Headings.ElementAtOrDefault(column) ?? "")).FirstOrDefault(hint => hint is not null);
        var table = new Table(layout.Format, [heading], layout.Time, rows) { Hints = new() { Zone = zone } };
        return Series.InOrder(Timeline.Resolve(new(one.Stamps, one.Positions, [one.Readings]), table, options, warnings).Ticks, one.Readings.Values.ToArray(), heading.Name, warnings);
    }

    private sealed record SeriesRows((string Heading, string Text)[] Keys)
    {
        public List<Stamp> Stamps { get; } = [];

        public List<int> Positions { get; } = [];

        public ReadingColumn Readings { get; } = new(0, new(string.Join(' ', Keys.Select(part => part.Text))));

        public string? Unit { get; set; }
    }
}
