using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Tables;

/// <summary>What a format's reader makes of a file: headings, and a cursor that stands before the first row of readings.</summary>
internal sealed record Table(string Format, IReadOnlyList<Heading> Headings, TimeColumns Time, RowCursor Rows) : IDisposable
{
    public TableHints Hints { get; init; } = new();

    public void Dispose() => Rows.Dispose();
}

/// <param name="Unit">The unit where the file states it apart from the name.</param>
internal sealed record Heading(string Name, string? Unit = null)
{
    /// <summary>The user's own name for the channel, where the file keeps it apart from the heading.</summary>
    public string? Label { get; init; }

    /// <summary>False for counters, flags and the logger's own results.</summary>
    public bool IsChannel { get; init; } = true;
}

/// <summary>Dated rows that are no part of the record.</summary>
/// <param name="Description">Follows "3 row(s)" in the warning.</param>
internal sealed record SideRows(Func<RowCursor, bool> Test, string Description);

/// <summary>What a file or its format says about how to read it.</summary>
internal sealed record TableHints
{
    /// <summary>The local time from which elapsed time counts.</summary>
    public Stamp? Start { get; init; }

    public SideRows? SideRows { get; init; }

    public ZoneHint? Zone { get; init; }

    /// <summary>Yields to the user's option.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The roles that the format's own headings stand for.</summary>
    public IReadOnlyDictionary<string, ChannelRole> Roles { get; init; } = new Dictionary<string, ChannelRole>();
}

/// <summary>Walks the rows of a table. A cell's text is valid until the next row is read.</summary>
internal abstract class RowCursor : IDisposable
{
    /// <summary>The row's place in the file, counted from 1.</summary>
    public int Position { get; protected set; }

    /// <summary>What <see cref="Position"/> counts, for messages.</summary>
    public virtual string PositionName => "line";

    public abstract int CellCount { get; }

    /// <summary>After the last row: whether the file stopped without ending it.</summary>
    public virtual bool EndsMidRow => false;

    /// <summary>Whether an empty cell leaves no trace, so that a short row's cells cannot be placed.</summary>
    public virtual bool HidesEmptyCells => false;

    /// <summary>The trimmed cell; empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => column < CellCount ? Cell(column).Trim() : default;

    public abstract bool Read();

    public abstract void Dispose();

    public string[] ToArray() => [.. Enumerable.Range(0, CellCount).Select(column => this[column].ToString())];

    protected abstract ReadOnlySpan<char> Cell(int column);
}
