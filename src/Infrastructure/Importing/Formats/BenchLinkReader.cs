using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Keysight BenchLink: a table of channels, then scans with an alarm flag after each reading.</summary>
internal sealed partial class BenchLinkReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var layout = DelimitedLayout.Find(file, row => row[0] == "Scan");
        var headings = layout.Headings(layout.Row("Scan"), (heading, column) => heading with
        {
            Label = Label().Match(heading.Name) is { Success: true } label ? label.Groups[1].Value : null,
            IsChannel = column > 0 && !heading.Name.StartsWith("Alarm ", StringComparison.Ordinal),
        });
        return layout.Open("benchLink", headings, new() { DateOrder = OrderOfDates(layout) });
    }

    // The date in the run's name is month first, whatever order the rows use.
    private static DateOrder? OrderOfDates(DelimitedLayout layout)
    {
        if (!StampParser.TryParse(DateInName().Match(layout.Above[0][1]).Value, out var named) || !StampParser.TryParse(layout.First[layout.Time.Indices[0]], out var first))
            return null;
        var (month, day, _) = named.Date;
        var written = (first.Date.First, first.Date.Second);
        return month == day ? null : written == (month, day) ? DateOrder.Mdy : written == (day, month) ? DateOrder.Dmy : null;
    }

    [GeneratedRegex("<(.+)>")]
    private static partial Regex Label();

    [GeneratedRegex("[0-9]{1,2}/[0-9]{1,2}/[0-9]{4}")]
    private static partial Regex DateInName();

    [GeneratedRegex(@"^""?Name:(.*\n)+""?(&Instrument|Total Channels|Scan +Control):", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
