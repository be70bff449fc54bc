using System.Runtime.InteropServices;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Tables;

/// <summary>The numbers of one column in the file's order and own unit; NaN where a cell holds none.</summary>
internal sealed class ReadingColumn(int index, Heading heading)
{
    private readonly List<double> values = [];
    private readonly List<DecimalMark> marks = [];
    private (int Row, Place Place, string Text)? firstText;
    private string? cellUnit;

    /// <summary>The column's place in the table, from 0.</summary>
    public int Index { get; set; } = index;

    public string Name => heading.Name;

    /// <summary>The heading without its unit.</summary>
    public string BareName { get; } = heading.Label ?? HeadingUnits.Split(heading.Name).Name;

    public string? Unit { get; private set; } = heading.Unit ?? HeadingUnits.Split(heading.Name).Unit;

    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(values);

    public bool HasReadings => values.Exists(double.IsFinite);

    /// <summary>The first cell that is neither a number nor a marker.</summary>
    public (Place Place, string Text)? FirstText => firstText is var (row, place, text) && row < values.Count ? (place, text) : null;

    public void Add(ReadOnlySpan<char> cell, Place place)
    {
        if (!NumberParser.TryParse(cell, out var value, out var mark) && !TryParseWithUnit(cell, out value, out mark))
        {
            (value, mark) = (double.NaN, DecimalMark.None);
            if (firstText is null && !NumberParser.IsMissing(cell))
                firstText = (values.Count, place, Place.Quote(cell));
        }

        values.Add(value);
        marks.Add(mark);
    }

    // A cell in another unit than the column's stays text, so that it is refused rather than misread.
    private bool TryParseWithUnit(ReadOnlySpan<char> cell, out double value, out DecimalMark mark)
    {
        (value, mark) = (double.NaN, DecimalMark.None);
        if (!CellUnits.TrySplit(cell, out var number, out var unit) || !NumberParser.TryParse(number, out value, out mark))
            return false;
        if (unit.SequenceEqual(cellUnit))
            return true;
        var text = unit.ToString();
        if (!CellUnits.IsUnit(text) || (Unit is not null && Units.Find(Unit) != Units.Find(text)))
            return false;
        (cellUnit, Unit) = (text, Unit ?? text);
        return true;
    }

    public void RemoveLast()
    {
        values.RemoveAt(values.Count - 1);
        marks.RemoveAt(marks.Count - 1);
    }

    public int Count(DecimalMark mark) => MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(marks)).Count((byte)mark);

    /// <summary>Reads the doubtful cells with this mark as thousands.</summary>
    public void ReadAsThousands(DecimalMark doubtful)
    {
        for (var row = 0; row < values.Count; row++)
        {
            if (marks[row] == doubtful)
                values[row] = Math.Round(values[row] * 1000);
        }
    }

    public void BlankMarkers()
    {
        foreach (ref var value in CollectionsMarshal.AsSpan(values))
            value = NumberParser.IsMarker(value) ? double.NaN : value;
    }

    public ImportedColumn Describe(ChannelRole? role)
    {
        var (min, max, missing) = (double.PositiveInfinity, double.NegativeInfinity, 0);
        foreach (var value in Values)
            (min, max, missing) = double.IsNaN(value) ? (min, max, missing + 1) : (Math.Min(min, value), Math.Max(max, value), missing);
        return missing == values.Count ? new(Name, Unit, role, null, null, missing) : new(Name, Unit, role, min, max, missing);
    }
}
