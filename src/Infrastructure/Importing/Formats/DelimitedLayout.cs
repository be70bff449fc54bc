using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Where a delimited file keeps its readings and its time, found from the first lines.</summary>
/// <param name="Above">The non-empty rows above the readings.</param>
/// <param name="Typical">A sample of the rows of readings.</param>
internal sealed record DelimitedLayout(SourceFile File, char Delimiter, List<SampleRow> Above, SampleRow First, List<string[]> Typical, TimeColumns Time)
{
    private const int SampleLines = 600;
    private const string Delimiters = "\t;,| ";

    /// <param name="endsSettings">Tells a row above which nothing is a reading, in a format that has one.</param>
    public static DelimitedLayout Find(SourceFile file, Predicate<SampleRow>? endsSettings = null)
    {
        var sample = CandidateDelimiters(file.Head).Select(delimiter => Sample.Take(file.Head, delimiter)).MaxBy(candidate => candidate.Score)!;
        var settings = endsSettings is null ? 0 : sample.Rows.FindIndex(endsSettings) + 1;
        var body = sample.Rows[settings..];
        var readings = body.Where(row => HoldsReadings(row.Cells)).ToList();
        if (readings.Count == 0)
        {
            throw sample.Fault ?? new ImportException("noReadings", "No rows of readings were found. Send a table with a heading for each column, "
                + "a date and time in each row, and commas, semicolons or tabs between the cells.");
        }

        // Settings above the header can look like readings, so the later rows decide.
        var typical = readings.Skip(readings.Count / 2).Select(row => row.Cells).ToList();
        ImportLimits.CheckColumns(typical.Max(SampleRow.FilledWidth));
        var others = sample.Rows.Except(readings).ToList();
        var written = TimeColumns.Find(typical, column => others.Exists(row => TimeColumns.IsTimeHeading(row[column])));
        var time = HeadedTimes.Find(others, readings, written, sample.Delimiter == ' ') ?? written ?? throw NoTime(readings[readings.Count / 2]);
        var first = settings + Math.Max(0, FirstRowOfReadings(body, time));
        return new(file, sample.Delimiter, sample.Rows[..first], sample.Rows[first], typical, time);
    }

    /// <summary>The last row above the readings that starts with one of these cells.</summary>
    public SampleRow? Row(params string[] labels) => Above.FindLast(row => labels.Contains(row[0], StringComparer.OrdinalIgnoreCase));

    /// <summary>The headings as any table's are found.</summary>
    public List<Heading> Headings(List<Warning> warnings) => HeaderBlock.Read(Above, Typical, Time, Delimiter == ' ', warnings);

    /// <summary>The headings in a known row, each completed by the format's reader.</summary>
    public List<Heading> Headings(SampleRow? names, Func<Heading, int, Heading> complete)
    {
        if (names is null)
            throw new ImportException("noHeadings", "The row of column names is missing above the readings. Send the export with its header.");
        var count = Math.Max(SampleRow.FilledWidth(names.Cells), Time.Indices.Max() + 1);
        return [.. Enumerable.Range(0, count).Select(column => complete(new(names[column] is { Length: > 0 } name ? name : $"column {column + 1}"), column))];
    }

    public Table Open(string format, List<Heading> headings, TableHints? hints = null)
    {
        headings.AddRange(Enumerable.Range(0, Time.Indices.Max() + 1).Skip(headings.Count).Select(column => new Heading($"column {column + 1}")));
        var zone = Time.Indices.Select(column => TimeZones.InHeading($"{headings[column].Name} {headings[column].Unit}")).FirstOrDefault(found => found is not null);
        return new(format, headings, Time, new DelimitedRows(File.OpenText(), Delimiter, First.Line)) { Hints = (hints ?? new()) with { Zone = zone } };
    }

    private static string CandidateDelimiters(string head) =>
        head.AsSpan().TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var stated, ..] && char.IsAscii(stated) && char.IsPunctuation(stated) && stated != '"'
            ? stated + Delimiters
            : Delimiters;

    private static ImportException NoTime(SampleRow row) => new Place("line", row.Line).Error(
        "noTimeColumn",
        $"no cell of {Place.Quote(string.Join(" | ", row.Cells))} is a date and time. Add a column of times such as 2025-01-31 14:30:00, or of elapsed time under a heading such as Time (s).");

    private static int FirstRowOfReadings(List<SampleRow> rows, TimeColumns time)
    {
        bool IsTimed(SampleRow row) => time.Form switch
        {
            TimeForm.Elapsed => ElapsedTime.TryParse(row[time.Indices[0]], 1, out _),
            TimeForm.Calendar => IsNumber(row[time.Indices[0]]) && IsNumber(row[time.Indices[2]]),
            _ when time.IsNumeric => NumberParser.TryParse(row[time.Indices[0]], out var number, out _) && NumericTimes.CouldBeDate(number),
            _ => StampParser.TryParse(row[time.Indices[0]], out _),
        };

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

    private static bool HoldsReadings(string[] cells) => cells.Count(IsValue) >= 2 && Array.Exists(cells, IsNumber);

    private static bool IsNumber(string cell) => NumberParser.TryParse(cell, out _, out _) || CellUnits.HoldsReading(cell);

    private static bool IsValue(string cell) => IsNumber(cell) || StampParser.TryParse(cell, out _) || ElapsedTime.TryParseClock(cell, out _);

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
