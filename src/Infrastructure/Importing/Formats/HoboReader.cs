using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Onset's HOBOware, HOBOconnect and HOBOmobile: units and zone in the headings, and events among the readings.</summary>
internal sealed partial class HoboReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var layout = DelimitedLayout.Find(file);
        var names = layout.Above.FindLast(row => TimeColumns.IsTimeHeading(row[layout.Time.Indices[0]])) ?? layout.Above.LastOrDefault();
        var headings = layout.Headings(names, (heading, _) => Describe(heading));
        int[] channels = [.. Enumerable.Range(0, headings.Count).Except(layout.Time.Indices).Where(column => headings[column].IsChannel)];
        var time = headings[layout.Time.Indices[0]].Name;
        var format = time.StartsWith("Date-Time", StringComparison.Ordinal) ? "hoboConnect" : time.StartsWith("Date Time - ", StringComparison.Ordinal) ? "hoboMobile" : "hoboWare";
        var events = new SideRows(row => !row[layout.Time.Indices[0]].IsEmpty && Array.TrueForAll(channels, column => row[column] is "" or "Logged"), "hold an event and no reading");
        return layout.Open(format, headings, new() { SideRows = events });
    }

    private static Heading Describe(Heading heading) => heading with
    {
        Unit = UnitAfterComma().Match(heading.Name) is { Success: true } unit ? unit.Groups[1].Value.Trim().Replace('*', '°') : null,
        Label = Label().Match(heading.Name) is { Success: true } label ? label.Groups[1].Value : null,
        IsChannel = !CounterOrEvent().IsMatch(heading.Name),
    };

    [GeneratedRegex(@"^[^,(]+, *\(?([^(), ][^(),]*)")]
    private static partial Regex UnitAfterComma();

    [GeneratedRegex(@"LBL: *([^)]+)")]
    private static partial Regex Label();

    [GeneratedRegex(@"^(#$|(Coupler|Host Connect(ed)?|Button|(Bad|Good) Battery|Interval Change|Stopped|Started|End Of File|EOF|Power (Reset|Warn))\b)", RegexOptions.IgnoreCase)]
    private static partial Regex CounterOrEvent();

    [GeneratedRegex(@"^""?Plot Title:|LGR S/N|(^|\n)""?#""?[,;\t]""?Date[- ]Time|(^|\n)""?Date Time - GMT", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
