using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Reads any delimited table, finding its delimiter, header and time from the first lines.</summary>
internal sealed class DelimitedReader : IFormatReader
{
    private const int SampleLines = 600;
    private const string Delimiters = "\t;,| ";

    public bool Recognises(SourceFile file) => true;

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        RejectNonText(file);
        var sample = CandidateDelimiters(file.Head).Select(delimiter => Sample.Take(file.Head, delimiter)).MaxBy(candidate => candidate.Score)!;
        var readings = sample.Rows.Where(row => HoldsReadings(row.Cells)).ToList();
        if (readings.Count == 0)
        {
            throw sample.Fault ?? new ImportException("noReadings", "No rows of readings were found. Send a table with a heading for each column, "
                + "a date and time in each row, and commas, semicolons or tabs between the cells.");
        }

        // Settings above the header can look like readings, so the later rows decide.
        var typical = readings.Skip(readings.Count / 2).Select(row => row.Cells).ToList();
        ImportLimits.CheckColumns(typical.Max(SampleRow.FilledWidth));
        var others = sample.Rows.Except(readings).ToList();
        var time = TimeColumns.Find(typical, column => others.Exists(row => TimeColumns.IsTimeHeading(row[column]))) ?? throw NoTime(readings[readings.Count / 2]);
        var first = FirstRowOfReadings(sample.Rows, time);
        var headings = HeaderBlock.Read(sample.Rows[..first], typical, time, sample.Delimiter == ' ', warnings);
        return new("delimited", headings, time, new DelimitedRows(file.OpenText(), sample.Delimiter, sample.Rows[first].Line))
        {
            Hints = new() { Zone = time.Indices.Select(column => TimeZones.InHeading($"{headings[column].Name} {headings[column].Unit}")).FirstOrDefault(zone => zone is not null) },
        };
    }

    private static void RejectNonText(SourceFile file)
    {
        if (string.IsNullOrWhiteSpace(file.Head))
            throw new ImportException("emptyFile", "The file is empty. Send the logger's export.");
        var packed = file.Bytes is [0x50, 0x4B, 3, 4, ..] or [0x1F, 0x8B, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];
        if (packed || file.Head.Count(character => character is > '\0' and < '\t' or > '\r' and < '\u001A') > 2 + (file.Head.Length / 100))
            throw new ImportException("unsupportedFormat", "The file is a workbook, an archive or other binary data. Save or export it as CSV text.");
    }

    private static string CandidateDelimiters(string head) =>
        head.AsSpan().TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var stated, ..] && char.IsAscii(stated) && char.IsPunctuation(stated) && stated != '"'
            ? stated + Delimiters
            : Delimiters;

    private static ImportException NoTime(SampleRow row) => new Place("line", row.Line).Error(
        "noTimeColumn",
        $"no cell of {Place.Quote(string.Join(" | ", row.Cells))} is a date and time. Add a column of times such as 2025-01-31 14:30:00; elapsed time alone is not enough.");

    private static int FirstRowOfReadings(List<SampleRow> rows, TimeColumns time)
    {
        bool IsTimed(SampleRow row) => time.IsNumeric
            ? NumberParser.TryParse(row[time.Indices[0]], out var number, out _) && NumericTimes.CouldBeDate(number)
            : StampParser.TryParse(row[time.Indices[0]], out _);

        // A dated title that stands above the header is no reading.
        var first = rows.FindIndex(row => IsTimed(row) && HoldsReadings(row.Cells));
        if (first + 2 < rows.Count && !IsTimed(rows[first + 1]) && TimeColumns.IsTimeHeading(rows[first + 1][time.Indices[0]])
            && !rows[..first].Exists(row => row.Cells.SequenceEqual(rows[first + 1].Cells)))
        {
            first = Math.Max(first, rows.FindIndex(first + 1, row => IsTimed(row) && HoldsReadings(row.Cells)));
        }

        while (first > 0 && (IsTimed(rows[first - 1]) || (HoldsReadings(rows[first - 1].Cells) && rows[first - 1][time.Indices[0]] is [>= '0' and <= '9', ..])))
            first--;
        return first;
    }

    private static bool HoldsReadings(string[] cells) => cells.Count(IsValue) >= 2 && Array.Exists(cells, cell => NumberParser.TryParse(cell, out _, out _));

    private static bool IsValue(string cell) => NumberParser.TryParse(cell, out _, out _) || StampParser.TryParse(cell, out _);

    /// <summary>The first non-empty rows as one delimiter splits them.</summary>
    private sealed record Sample(char Delimiter, List<SampleRow> Rows, ImportException? Fault)
    {
        /// <summary>The digits that end up in numbers and times: the right delimiter leaves none in other text.</summary>
        /// <remarks>Blanks also split tabs and titles, so they must win by a margin.</remarks>
        public double Score => (Delimiter == ' ' ? 0.75 : 1) * Rows.Where(row => HoldsReadings(row.Cells)).Sum(DigitsInValues);

        private static int DigitsInValues(SampleRow row) => row.Cells.Where(IsValue).Sum(cell => cell.Count(char.IsAsciiDigit));

        public static Sample Take(string head, char delimiter)
        {
            var sampled = new List<SampleRow>();
            using var rows = new DelimitedRows(new StringReader(head), delimiter);
            try
            {
                while (sampled.Count < SampleLines && rows.Read())
                {
                    if (rows.ToArray() is var cells && Array.Exists(cells, cell => cell.Length > 0))
                        sampled.Add(new(rows.Position, cells));
                }
            }
            catch (ImportException fault) when (!fault.TooLarge)
            {
                return new(delimiter, sampled, fault);
            }

            return new(delimiter, sampled, null);
        }
    }
}

internal sealed record SampleRow(int Line, string[] Cells)
{
    /// <summary>The cell; empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public static int FilledWidth(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
}
