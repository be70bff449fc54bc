using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Reads any delimited table.</summary>
internal sealed class DelimitedReader : IFormatReader
{
    public bool Recognises(SourceFile file) => true;

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        RejectNonText(file);
        var layout = DelimitedLayout.Find(file);
        return layout.Open("delimited", layout.Headings(warnings));
    }

    private static void RejectNonText(SourceFile file)
    {
        if (string.IsNullOrWhiteSpace(file.Head))
            throw new ImportException("emptyFile", "The file is empty. Send the logger's export.");
        if (file.Head.Count(character => character is > '\0' and < '\t' or > '\r' and < '\u001A') > 2 + (file.Head.Length / 100))
            throw new ImportException("unsupportedFormat", "The file is binary data. Export the readings as CSV or .xlsx.");
    }
}
