using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>PicoLog: an unnamed column of elapsed time, and up to four statistics of each channel.</summary>
internal sealed partial class PicoLogReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var layout = DelimitedLayout.Find(file);
        if (layout.Time.Form == TimeForm.Elapsed)
            layout = layout with { Time = TimeColumns.Elapsed(0, 1) };
        return layout.Open("picoLog", layout.Headings(layout.Above.FirstOrDefault(), (heading, _) => heading));
    }

    [GeneratedRegex(@"^("""")?[,;\t][^\n]* (Last|Ave\.|Min\.|Max\.) \(", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
