using System.Globalization;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>The rows of all segments of an LVM file, as seconds since the first segment's start and one cell for each channel.</summary>
internal sealed class LabViewRows(DelimitedRows rows) : RowCursor
{
    private readonly Dictionary<string, string[]> tags = [];
    private string[] names = [];
    private int[] channels = [];
    private string time = "";
    private int rowInSegment;
    private double segmentOffset;
    private double lastX = double.NegativeInfinity;

    public Stamp? Start { get; private set; }

    public override int CellCount => 1 + channels.Length;

    public override bool EndsMidRow => rows.EndsMidRow;

    private Place Here => new(PositionName, rows.Position);

    public List<Heading> ReadHeader()
    {
        while (names.Length == 0 && rows.Read())
            ReadTag();
        if (names.Length == 0)
            throw new ImportException("noHeadings", "The LabVIEW file has no row of names starting with X_Value. Send it with its segment header.");
        channels = [.. Enumerable.Range(1, names.Length - 1).Where(column => names[column] is not ("X_Value" or "Comment"))];
        Start = SegmentStart();
        return [new("X_Value"), .. channels.Select(column => new Heading(names[column], Tag("Y_Unit_Label", column) is { Length: > 0 } unit ? unit : null))];
    }

    public override bool Read()
    {
        while (rows.Read())
        {
            if (rows[0] is [var first, ..] && (char.IsLetter(first) || first == '*'))
            {
                ReadTag();
            }
            else if (HoldsAnything())
            {
                Position = rows.Position;
                time = Seconds().ToString("R", CultureInfo.InvariantCulture);
                return true;
            }
        }

        return false;
    }

    public override void Dispose() => rows.Dispose();

    protected override ReadOnlySpan<char> Cell(int column) => column == 0 ? time : rows[channels[column - 1]];

    private static double? Number(ReadOnlySpan<char> cell) => NumberParser.TryParse(cell, out var value, out _) ? value : null;

    private bool HoldsAnything() => Array.Exists(channels, column => !rows[column].IsEmpty);

    private string Tag(string name, int column = 1) => tags.GetValueOrDefault(name)?.ElementAtOrDefault(column) ?? "";

    private void ReadTag()
    {
        var cells = rows.ToArray();
        if (cells is ["Date" or "Time" or "X0" or "Delta_X" or "Y_Unit_Label", ..])
            tags[cells[0]] = cells;
        if (cells is not ["X_Value", ..])
            return;
        cells = cells[..SampleRow.FilledWidth(cells)];
        if (names.Length > 0 && !names.SequenceEqual(cells))
            throw Here.Error("channelsChange", "this segment has other channels than the first. Send each set of channels as a file of its own.");
        (names, rowInSegment) = (cells, 0);
    }

    // A spreadsheet cuts the time to minutes and seconds, which must not pass for hours and minutes.
    private Stamp? SegmentStart() =>
        Tag("Time").Count(character => character == ':') == 2 && StampParser.TryParse($"{Tag("Date")} {Tag("Time")}", out var stamp) && stamp.HasDate ? stamp : null;

    private double Seconds()
    {
        var x = (rows[0].IsEmpty ? Number(Tag("X0")) + (rowInSegment * Number(Tag("Delta_X"))) : Number(rows[0]))
            ?? throw Here.Error("unreadableTime", "the row has no X value, and its header no X0 and Delta_X. Correct or remove the row.");
        CheckOtherTimes(x);

        // X either runs on through the segments, or begins again at each one's own date and time.
        if (rowInSegment++ == 0 && x <= lastX)
        {
            segmentOffset = (SegmentStart()?.LocalTicks(DateOrder.Ymd) - Start?.LocalTicks(DateOrder.Ymd)) / (double)TimeSpan.TicksPerSecond
                ?? throw Here.Error("unreadableTime", "this segment has no readable Date and Time. Send the file as LabVIEW wrote it.");
        }

        lastX = x;
        return segmentOffset + x;
    }

    private void CheckOtherTimes(double x)
    {
        for (var column = 2; column < names.Length; column++)
        {
            if (names[column] == "X_Value" && Number(rows[column]) is { } other && Math.Abs(other - x) > (Number(Tag("Delta_X")) ?? 0) / 2)
                throw Here.Error("channelTimesDiffer", "the channels were sampled at different times. Export each rate as a file of its own.");
        }
    }
}
