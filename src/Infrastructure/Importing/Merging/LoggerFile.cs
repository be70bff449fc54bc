using System.Globalization;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Merging;

/// <summary>Which of a campaign's files something comes from.</summary>
/// <param name="Position">The upload's place in the campaign, from 1. The files of an archive share it.</param>
/// <param name="IsAlone">A lone file need not be named in messages.</param>
internal sealed record FileOrigin(int Position, string UploadName, string Name, bool IsAlone)
{
    public string Reference => Position.ToString(CultureInfo.InvariantCulture);

    public bool Matches(string reference) =>
        reference == Reference || reference.Equals(Name, StringComparison.OrdinalIgnoreCase) || reference.Equals(UploadName, StringComparison.OrdinalIgnoreCase)
        || Name.EndsWith($"/{reference}", StringComparison.OrdinalIgnoreCase);

    public override string ToString() => $"file {Position} ({Place.Quote(Name)})";

    /// <summary>Does some work on the file, and names the file in its warnings and errors.</summary>
    public T Attribute<T>(List<Warning> warnings, Func<List<Warning>, T> work)
    {
        if (IsAlone)
            return work(warnings);
        try
        {
            var own = new List<Warning>();
            var result = work(own);
            warnings.AddRange(own.Select(warning => warning with { Message = $"In {this}: {warning.Message}" }));
            return result;
        }
        catch (ImportException fault)
        {
            throw new ImportException(fault.Code, $"In {this}: {fault.Message}")
            {
                TooLarge = fault.TooLarge,
                Extensions = new Dictionary<string, object?>(fault.Extensions) { ["file"] = Name },
            };
        }
    }
}

/// <summary>One plain file, read: its columns, and the corrected instant of each row.</summary>
internal sealed record LoggerFile(FileOrigin Origin, string Format, TableHints Hints, IReadOnlyList<ReadingColumn> Columns, Timeline Timeline, FileCorrection Correction)
{
    /// <summary>The rows in order of time.</summary>
    public int[] Rows => field ??= [.. Enumerable.Range(0, Timeline.Ticks.Length).OrderBy(row => Timeline.Ticks[row])];

    public long First => Timeline.Ticks[Rows[0]];

    public long Last => Timeline.Ticks[Rows[^1]];

    /// <summary>The median interval, in ticks.</summary>
    public long Step => field > 0 ? field : field = EvenGrid.Intervals(Array.ConvertAll(Rows, row => Timeline.Ticks[row])).Order().ElementAtOrDefault((Rows.Length - 2) / 2);
}
