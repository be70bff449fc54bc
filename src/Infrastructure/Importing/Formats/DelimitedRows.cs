using Sylvan.Data.Csv;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>The rows of delimited text, from a given line on. A space as the delimiter stands for any run of blanks.</summary>
internal sealed class DelimitedRows : RowCursor
{
    private const int MaxLinesInRow = 10;
    private readonly TidyTextReader text;
    private readonly char delimiter;
    private CsvDataReader? csv;
    private int nextLine;

    public DelimitedRows(TextReader source, char delimiter, int firstLine = 1)
    {
        text = new(source, collapseBlanks: delimiter == ' ');
        this.delimiter = delimiter;
        Span<char> one = stackalloc char[1];
        for (nextLine = 1; nextLine < firstLine && text.Read(one) > 0;)
            nextLine += one[0] == '\n' ? 1 : 0;
    }

    public override int CellCount => csv?.RowFieldCount ?? 0;

    public override bool EndsMidRow => text.EndsMidLine;

    public override bool HidesEmptyCells => delimiter == ' ';

    public override bool Read()
    {
        Position = nextLine;
        try
        {
            csv ??= CsvDataReader.Create(text, new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = delimiter,
                Comment = '\0', // None: a header may follow a #, and every line must be counted.
                CsvStyle = CsvStyle.Lax,
                BufferSize = 4 * ImportLimits.MaxLineLength,
            });
            if (!csv.Read())
                return false;
        }
        catch (CsvFormatException)
        {
            throw UnclosedQuote();
        }

        var lines = 1 + csv.GetRawRecordSpan().TrimEnd('\n').Count('\n');
        nextLine += lines;
        return lines <= MaxLinesInRow ? true : throw UnclosedQuote();
    }

    public override void Dispose()
    {
        csv?.Dispose();
        text.Dispose();
    }

    protected override ReadOnlySpan<char> Cell(int column)
    {
        // Quotes after padding, and a spreadsheet's marks for text, are no part of the value.
        var cell = csv!.GetFieldSpan(column).Trim();
        return cell switch
        {
            ['"', .., '"'] or ['\'', .., '\''] => cell[1..^1],
            ['=', '"', .., '"'] => cell[2..^1],
            ['\'', ..] => cell[1..],
            _ => cell,
        };
    }

    private ImportException UnclosedQuote() =>
        new Place(PositionName, Position).Error("unclosedQuote", "a quotation mark opens a cell that is not closed. Remove or close it.");
}
