using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Tables;

/// <summary>A table's rows of readings, in the file's order.</summary>
/// <param name="Positions">Each row's line or sample number.</param>
internal sealed record ScannedTable(List<Stamp> Stamps, List<int> Positions, IReadOnlyList<ReadingColumn> Columns);

/// <summary>Reads a table's rows once, into stamps and numbers, and accounts for every row that it leaves out.</summary>
internal sealed class TableScanner
{
    private readonly Table table;
    private readonly RowCursor rows;
    private readonly ScannedTable scanned;
    private readonly RowTally skipped = new();
    private readonly RowTally sideRows = new();
    private readonly RowTally shortRows = new();
    private readonly LastRowCheck lastRow = new();
    private ImportException? undatedRow;
    private int undatedPosition;
    private int previousCellCount;

    private TableScanner(Table table)
    {
        this.table = table;
        rows = table.Rows;
        var readings = table.Headings.Index().Where(column => column.Item.IsChannel && !table.Time.Indices.Contains(column.Index));
        scanned = new([], [], [.. readings.Select(column => new ReadingColumn(column.Index, column.Item))]);
    }

    private Place Here => new(rows.PositionName, rows.Position);

    public static ScannedTable Scan(Table table, List<Warning> warnings, CancellationToken cancellation)
    {
        ImportLimits.CheckColumns(table.Headings.Count);
        var scanner = new TableScanner(table);
        var lastPosition = 0;
        for (var count = 1L; table.Rows.Read(); count++)
        {
            ImportLimits.CheckSize(count, count * table.Headings.Count);
            cancellation.ThrowIfCancellationRequested();
            scanner.ReadRow();
            lastPosition = table.Rows.Position;
        }

        scanner.Finish(lastPosition, warnings);
        return scanner.scanned;
    }

    private void ReadRow()
    {
        if (table.Hints.SideRows?.Test(rows) == true)
        {
            sideRows.Add(rows);
            return;
        }

        if (!RowStamps.TryRead(table.Time, rows, out var stamp))
        {
            LeaveOut();
            return;
        }

        // An undated row among dated ones is damage; after the last it is a footer.
        if (undatedRow is not null)
            throw undatedRow;
        CheckWidth();
        var cellCount = rows.HidesEmptyCells ? FilledWidth() : rows.CellCount;
        var isShort = cellCount < Math.Min(previousCellCount, table.Headings.Count);
        previousCellCount = Math.Max(previousCellCount, cellCount);
        if (isShort)
            shortRows.Add(rows);

        scanned.Stamps.Add(stamp);
        scanned.Positions.Add(rows.Position);
        var place = Here;
        foreach (var column in scanned.Columns)
            column.Add(isShort && rows.HidesEmptyCells ? default : rows[column.Index], place);
        lastRow.Note(rows[rows.CellCount - 1], rows.CellCount - 1, isShort);
    }

    private void CheckWidth()
    {
        for (var column = table.Headings.Count; column < rows.CellCount; column++)
        {
            if (NumberParser.TryParse(rows[column], out _, out _))
            {
                throw Here.Error("tooManyCellsInRow", $"the row has {FilledWidth()} cells, but the table has {table.Headings.Count} columns. "
                    + "Give every column a heading; with decimal commas, separate the cells by semicolons or quote the numbers.");
            }
        }
    }

    private int FilledWidth()
    {
        var width = rows.CellCount;
        while (width > 0 && rows[width - 1].IsEmpty)
            width--;
        return width;
    }

    private void LeaveOut()
    {
        if (FilledWidth() == 0)
            return;
        skipped.Add(rows);
        var time = rows[table.Time.Indices[0]];
        if (undatedRow is null && time is [var first, ..] && char.IsAsciiDigit(first) && HoldsNumbers())
        {
            var text = string.Join(' ', table.Time.Indices.Select(column => rows[column].ToString()));
            undatedPosition = rows.Position;
            undatedRow = Here.Error(
                "unreadableTime", $"{Place.Quote(text)} is not a date and time. Correct it, in a form such as 2025-01-31 14:30:00, or remove the row.",
                table.Headings[table.Time.Indices[0]].Name);
        }
    }

    private bool HoldsNumbers() => scanned.Columns.Any(column => NumberParser.TryParse(rows[column.Index], out _, out _));

    private void Finish(int lastPosition, List<Warning> warnings)
    {
        const int longestFooter = 20;
        if (undatedRow is not null && (scanned.Stamps.Count == 0 || lastPosition - undatedPosition > longestFooter))
            throw undatedRow;
        if (rows.EndsMidRow && scanned.Positions is [_, .., var position] && position == lastPosition && lastRow.LooksCut(scanned.Columns))
            DropLastRow(warnings);
        if (scanned.Stamps.Count < 2)
            throw new ImportException("tooFewRows", $"The file holds {scanned.Stamps.Count} row(s) of readings. Send the whole export, with a row for each time.");

        skipped.Report(warnings, "rowsSkipped", "without a date and time were left out");
        sideRows.Report(warnings, "sideRowsSkipped", $"{table.Hints.SideRows?.Description} and were left out");
        shortRows.Report(warnings, "shortRows", "have fewer cells than the rows before them, so readings are missing there");
        DecimalConvention.Settle(scanned.Columns, warnings);
        foreach (var column in scanned.Columns)
            column.BlankMarkers();
    }

    private void DropLastRow(List<Warning> warnings)
    {
        warnings.Add(new("lastLineCut", $"The file stops within line {scanned.Positions[^1]}, which looks cut short and was left out."));
        shortRows.Forget(scanned.Positions[^1]);
        scanned.Stamps.RemoveAt(scanned.Stamps.Count - 1);
        scanned.Positions.RemoveAt(scanned.Positions.Count - 1);
        foreach (var column in scanned.Columns)
            column.RemoveLast();
    }

    private sealed class RowTally
    {
        private int count;
        private int lastPosition;
        private string? first;

        public void Add(RowCursor rows)
        {
            count++;
            lastPosition = rows.Position;
            first ??= $"{rows.PositionName} {rows.Position}: {Place.Quote(string.Join(' ', rows.ToArray()).Trim())}";
        }

        public void Forget(int position) => count -= position == lastPosition ? 1 : 0;

        public void Report(List<Warning> warnings, string code, string what)
        {
            if (count > 0)
                warnings.Add(new(code, $"{count} row(s) {what}. The first is {first}."));
        }
    }
}
