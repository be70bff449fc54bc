using System.Globalization;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.LongTables;

/// <summary>Several series on one even grid: the time in UTC, then a column for each.</summary>
internal sealed class PivotedRows(long start, long step, double[][] columns) : RowCursor
{
    private const int CellLength = 40;
    private const long LongestSilence = 6 * TimeSpan.TicksPerHour;

    // Bursts of changes must not make a grid much finer than the readings.
    private const int MaxSamplesPerReading = 4;
    private static readonly int[] RoundSeconds = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];
    private readonly char[] cells = new char[(columns.Length + 1) * CellLength];

    public override string PositionName => "sample";

    public override int CellCount => columns.Length + 1;

    /// <param name="holds">Whether a row is a change of state, which lasts until the next.</param>
    public static PivotedRows Of(Series[] series, bool holds, List<Warning> warnings)
    {
        var (first, last) = (series.Min(one => one.Ticks[0]), series.Max(one => one.Ticks[^1]));
        if (first == last)
            throw new ImportException("timeStandsStill", "Every row has the same time. Export the history of a longer period.");
        var (start, step) = Grid(series, holds, first, last);
        var count = ((last - start + (step / 2)) / step) + 1;
        ImportLimits.CheckSize(count, count * (series.Length + 1));
        warnings.Add(new("pivoted", $"The table holds {series.Length} series, one reading to a row. They were put on one step of {(double)step / TimeSpan.TicksPerSecond:0.###} s, "
            + (holds ? "each value holding until the next change." : "with straight lines between the readings.")));
        if (holds)
            ReportSilence(series, warnings);
        return new(start, step, Array.ConvertAll(series, one => holds ? one.Held(start, step, (int)count) : one.Joined(start, step, (int)count)));
    }

    public override bool Read() => ++Position <= columns[0].Length;

    public override void Dispose()
    {
    }

    protected override ReadOnlySpan<char> Cell(int column)
    {
        var (cell, row) = (cells.AsMemory(column * CellLength, CellLength), Position - 1);
        var length = 0;
        if (column == 0)
            new DateTime(start + (row * step), DateTimeKind.Utc).TryFormat(cell.Span, out length, "O", CultureInfo.InvariantCulture);
        else if (row < columns[0].Length && !double.IsNaN(columns[column - 1][row]))
            columns[column - 1][row].TryFormat(cell.Span, out length, provider: CultureInfo.InvariantCulture);
        return cell.Span[..length];
    }

    // The series that holds the middle reading sets the pace, so a slow one, such as a battery level, does not.
    private static (long Start, long Step) Grid(Series[] series, bool holds, long first, long last)
    {
        var readings = series.Sum(one => one.Ticks.Length);
        var remaining = readings / 2;
        var pace = series.OrderBy(one => one.UsualInterval).First(one => (remaining -= one.Ticks.Length) <= 0);
        if (pace.IsSteady && !holds && pace.Ticks.Length > 1)
        {
            var own = EvenGrid.Rounded(pace.UsualInterval);
            return (pace.Ticks[0] - ((pace.Ticks[0] - first + (own / 2)) / own * own), own);
        }

        var wanted = Math.Max(pace.UsualInterval, (last - first) / (MaxSamplesPerReading * (long)readings));
        var step = RoundSeconds.LastOrDefault(seconds => seconds * TimeSpan.TicksPerSecond <= wanted, 1) * TimeSpan.TicksPerSecond;
        return ((first + step - 1) / step * step, step);
    }

    // A recorder that is off leaves no row to say so.
    private static void ReportSilence(Series[] series, List<Warning> warnings)
    {
        long[] ticks = [.. series.SelectMany(one => one.Ticks).Order()];
        foreach (var (row, interval) in EvenGrid.Intervals(ticks).Index().Where(interval => interval.Item > LongestSilence).Take(10))
        {
            warnings.Add(new("longSilence", $"No sensor changed for {(double)interval / TimeSpan.TicksPerHour:0.#} h, and the values were held. If nothing was being recorded, leave this time out.",
                Timeline.Instant(ticks[row]), Timeline.Instant(ticks[row + 1])));
        }
    }
}
