using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Campbell Scientific TOA5: a line about the logger, then names, units and processing.</summary>
internal sealed partial class Toa5Reader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var layout = DelimitedLayout.Find(file, row => row.Line == 2);
        string Cell(int line, int column) => layout.Above.Find(row => row.Line == line)?[column] ?? "";
        bool IsTimeOfExtreme(int column) => Cell(4, column) is "TMn" or "TMx";
        if (IsTimeOfExtreme(layout.Time.Indices[0]))
            throw new ImportException("noTimeColumn", "The table has no TIMESTAMP column. Export it again with time stamps.");
        var headings = layout.Headings(layout.Above.Find(row => row.Line == 2), (heading, column) => heading with
        {
            Unit = Cell(3, column) is { Length: > 0 } unit ? unit : null,
            IsChannel = heading.Name != "RECORD" && !IsTimeOfExtreme(column),
        });
        return layout.Open("campbellToa5", headings);
    }

    [GeneratedRegex(@"^""?TOA5""?[,;\t]", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
