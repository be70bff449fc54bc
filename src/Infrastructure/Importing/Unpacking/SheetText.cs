using System.Buffers;
using System.Globalization;
using System.Text;
using ExcelDataReader;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Unpacking;

/// <summary>One sheet as comma-separated UTF-8, a line for each row so that messages give the sheet's row numbers.</summary>
internal sealed class SheetText(string name, bool isVisible)
{
    /// <summary>The most that a sheet of settings or notes is expected to score.</summary>
    public const int ScoreOfNotes = 50 * ScoreOfTimedRow;

    private const int ScoreOfTimedRow = 4;
    private readonly ArrayBufferWriter<byte> text = new();
    private readonly StringBuilder line = new();
    private int width;
    private int splitRows;
    private (int Cells, int Texts, int LatestDay) dates;

    public string Name => name;

    public bool IsVisible => isVisible;

    public int FilledRows { get; private set; }

    public bool IsEmpty => FilledRows == 0;

    /// <summary>Rows of numbers, of which those with a time count more.</summary>
    public int Score { get; private set; }

    public static SheetText Read(IExcelDataReader reader, UnpackingBudget budget, CancellationToken cancellation)
    {
        budget.SpendSheet(reader.RowCount, reader.FieldCount);
        var sheet = new SheetText(reader.Name, reader.VisibleState is null or "visible");
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            budget.SpendBytes(sheet.AddRow(reader));
        }

        return sheet;
    }

    public byte[] ToArray() => text.WrittenSpan.ToArray();

    /// <summary>Refuses what a spreadsheet makes of a CSV file from another country.</summary>
    public void RejectDamage()
    {
        const string cure = "Send the logger's own file instead.";
        if (2 * splitRows > FilledRows)
            throw new ImportException("splitNumbers", $"Sheet {Place.Quote(name)} holds semicolon-separated lines that were split at their decimal commas. {cure}");
        if (dates is { Cells: > 5, Texts: > 5, LatestDay: <= 12 })
            throw new ImportException("mixedDates", $"In sheet {Place.Quote(name)} only the days up to the 12th became dates, so their day and month are probably swapped. {cure}");
    }

    private int AddRow(IExcelDataReader row)
    {
        var filled = row.FieldCount;
        while (filled > 0 && row.GetValue(filled - 1) is null or "")
            filled--;
        width = Math.Max(width, filled);
        FilledRows += filled > 0 ? 1 : 0;
        line.Clear();
        if (width == 1 && row.GetValue(0) is string whole)
        {
            // A whole line of a delimited file in column A, or a title.
            line.Append(whole.ReplaceLineEndings(" "));
            Score += whole.Count(char.IsAsciiDigit) >= 8 ? ScoreOfTimedRow : 0;
        }
        else if (filled > 0)
        {
            AddCells(row);
        }

        return (int)Encoding.UTF8.GetBytes(line.Append('\n').ToString(), text);
    }

    private void AddCells(IExcelDataReader row)
    {
        var (numbers, times) = (0, 0);
        for (var column = 0; column < width; column++)
        {
            var value = row.GetValue(column);
            switch (value)
            {
                case DateTime or TimeSpan:
                    times++;
                    AddTime(value, row.GetNumberFormatString(column));
                    break;
                case string cell:
                    numbers += NumberParser.TryParse(cell.AsSpan().Trim(), out _, out _) ? 1 : 0;
                    times += NoteTextTime(cell) ? 1 : 0;
                    splitRows += column == 0 && cell.Contains(';', StringComparison.Ordinal) && cell is [.., >= '0' and <= '9'] ? 1 : 0;
                    AddText(cell.ReplaceLineEndings(" "));
                    break;
                case double or int:
                    numbers++;
                    AddNumber(Convert.ToDouble(value, CultureInfo.InvariantCulture));
                    break;
                default:
                    // An error cell comes as null, and so is a missing reading.
                    line.Append(value is bool flag ? (flag ? "1" : "0") : "");
                    break;
            }

            if (line.Append(column + 1 < width ? "," : "").Length > ImportLimits.MaxLineLength)
                throw ImportLimits.Exceeded("lineTooLong", "A row's length", ImportLimits.MaxLineLength, "Send a table with one reading in each cell.");
        }

        Score += numbers > 0 && times > 0 ? ScoreOfTimedRow : numbers > 1 ? 1 : 0;
    }

    private bool NoteTextTime(string cell)
    {
        var isTime = StampParser.TryParse(cell, out var stamp);
        dates.Texts += isTime && stamp is { HasDate: true, MonthIsNamed: false, Date: ( > 12 and <= 31, _, _) or ( <= 12, > 12, _) } ? 1 : 0;
        return isTime;
    }

    private void AddText(string cell) =>
        line.Append(cell.AsSpan().ContainsAny(',', '"') ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);

    // A fourth decimal keeps 1.234 from being read as thousands beside texts with decimal commas.
    private void AddNumber(double number)
    {
        Span<char> digits = stackalloc char[32];
        number.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
        line.Append(digits[..length]).Append(digits[..length] is [.., '.', _, _, _] ? "0" : "");
    }

    private void AddTime(object value, string? format)
    {
        // A time of day alone comes as a time on the workbook's day zero.
        var time = value switch
        {
            DateTime { Year: < 1904 } clock => clock - new DateTime(1899, 12, 31),
            DateTime { Year: 1904 } clock => clock - new DateTime(1904, 1, 1),
            _ => value,
        };
        if (time is TimeSpan duration)
        {
            var span = new TimeSpan(Snapped(Math.Abs(duration.Ticks)));
            line.Append(CultureInfo.InvariantCulture, $"{(duration.Ticks < 0 ? "-" : "")}{(long)span.TotalHours:00}:{new DateTime(span.Ticks):mm:ss.FFF}");
            return;
        }

        var date = new DateTime(Snapped(((DateTime)time).Ticks));
        dates = (dates.Cells + 1, dates.Texts, Math.Max(dates.LatestDay, date.Day));
        if (date == date.Date && !format.AsSpan().ContainsAny('h', 'H'))
            line.Append(CultureInfo.InvariantCulture, $"{date:yyyy-MM-dd}");
        else
            line.Append(CultureInfo.InvariantCulture, $"{date:yyyy-MM-dd HH:mm:ss.FFF}");
    }

    // Times filled down by adding a step drift by some milliseconds.
    private static long Snapped(long ticks)
    {
        var second = (ticks + (TimeSpan.TicksPerSecond / 2)) / TimeSpan.TicksPerSecond * TimeSpan.TicksPerSecond;
        return Math.Abs(ticks - second) < 10 * TimeSpan.TicksPerMillisecond ? second : ticks;
    }
}
