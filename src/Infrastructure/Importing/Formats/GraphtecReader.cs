using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Graphtec GL: settings with the users' channel names, a row of names and a row of units. Labels may be translated.</summary>
internal sealed partial class GraphtecReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var layout = DelimitedLayout.Find(file, row => row[0] == "NO.");
        var units = layout.Row("NO.");
        var names = layout.Above.FindLast(row => row.Line < units?.Line);
        var headings = layout.Headings(names, (heading, column) => heading with
        {
            Unit = units![column] is { Length: > 0 } unit ? unit : null,
            Label = layout.Row(heading.Name)?[1] is { Length: > 0 } label ? label : null,
            IsChannel = column > 0 && !heading.Name.StartsWith("Alarm", StringComparison.Ordinal),
        });
        if (units![2] == "ms")
            layout = layout with { Time = layout.Time.IsNumeric ? layout.Time : new([1, 2], false) { Form = TimeForm.WithMilliseconds } };
        return layout.Open("graphtec", headings);
    }

    [GeneratedRegex(@"^[^\n]*GRAPHTEC Corporation", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
