using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Tinytag Explorer: numbered channels, described in the rows below their numbers.</summary>
internal sealed partial class TinytagReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var layout = DelimitedLayout.Find(file, row => row[0] == "Property");
        var headings = layout.Headings(layout.Row("Property"), (heading, column) => heading with
        {
            Label = $"{layout.Row("Description")?[column]} {heading.Name}".Trim(),
            IsChannel = column > 0,
        });
        return layout.Open("tinytag", headings);
    }

    [GeneratedRegex(@"^("""")?[,;\t]""?Time""?[,;\t].*\n""?S/N", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
