using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>LabVIEW measurement files: a file header, then segments that each may have a header of their own.</summary>
internal sealed partial class LabViewReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var separator = Separator().Match(file.Head);
        var rows = new LabViewRows(new DelimitedRows(file.OpenText(), separator.Success ? separator.Groups[1].Value[0] : '\t'));
        var headings = rows.ReadHeader();
        return new("labView", headings, TimeColumns.Elapsed(0, 1), rows) { Hints = new() { Start = rows.Start } };
    }

    // The header's own word for it is wrong once a spreadsheet has saved the file.
    [GeneratedRegex("\n\"?(?:Writer_Version|Separator|X_Columns)\"?([,;\t])")]
    private static partial Regex Separator();

    [GeneratedRegex(@"^""?LabVIEW Measurement", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
