namespace Wallflux.Infrastructure.Importing.Tables;

/// <summary>Tells a last row that was cut short from one that merely lacks a line end, by comparing its last cell with those above.</summary>
internal sealed class LastRowCheck
{
    private const int Window = 64;
    private readonly int[] decimals = new int[Window];
    private int count;
    private int lastColumn;
    private bool lastIsShort;

    public void Note(ReadOnlySpan<char> lastCell, int column, bool isShort)
    {
        var mark = lastCell.LastIndexOfAny('.', ',');
        decimals[count++ % Window] = lastCell.IsEmpty ? -1 : mark < 0 ? 0 : lastCell.Length - mark - 1;
        (lastColumn, lastIsShort) = (column, isShort);
    }

    public bool LooksCut(IReadOnlyList<ReadingColumn> columns)
    {
        if (lastIsShort)
            return true;
        var last = decimals[(count - 1) % Window];
        var above = Enumerable.Range(2, Math.Min(count, Window) - 1).Select(back => decimals[(count - back) % Window]).ToArray();
        if (above.Length > 0 && last < above.Min())
            return true;

        // Where trailing zeros are not written, only a cut before the decimal mark shows: as a jump.
        if (last > 0 || columns.FirstOrDefault(column => column.Index == lastColumn) is not { } readings)
            return false;
        var values = readings.Values[^Math.Min(count, Window)..];
        var largestChange = 0.0;
        for (var row = 1; row < values.Length - 1; row++)
            largestChange = double.MaxNumber(largestChange, Math.Abs(values[row] - values[row - 1]));
        return (double.IsNaN(values[^1]) && readings.FirstText is not null)
            || (Math.Abs(values[^1]) < Math.Abs(values[^2]) / 2 && Math.Abs(values[^1] - values[^2]) > 2 * largestChange);
    }
}
