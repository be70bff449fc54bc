using System.Collections.Concurrent;
using System.Text;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace Wallflux.Infrastructure.Reports;

/// <summary>The built-in font, and installed ones for the letters that it lacks. A family's name is its resource's name or its file's path.</summary>
internal sealed class PdfFonts : IFontResolver
{
    private const string Regular = "DejaVuSansCondensed.ttf", Bold = "DejaVuSansCondensed-Bold.ttf";

    // PDFsharp keeps every font that it has opened, so only those known for their wide coverage are tried.
    private static readonly string[] Wanted =
        ["DroidSansFallback*", "NotoSans*-Regular", "Arial Unicode", "arialuni", "ipag", "ipaexg", "NanumGothic", "simhei", "malgun", "Nirmala", "LeelawUI", "FreeSerif"];

    private static readonly Lazy<XFont[]> Installed = new(() => [.. InstalledFiles().Select(TryOpen).OfType<XFont>()]);
    private static readonly ConcurrentDictionary<string, string> Paths = new(StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<(string Family, double Size), XFont> fonts = [];

    static PdfFonts() => GlobalFontSettings.FontResolver = new PdfFonts();

    /// <summary>Splits text into stretches of one font. A letter that no font has becomes its code, as in [U+4E2D].</summary>
    public List<(string Text, XFont Font)> Runs(string text, double size, bool bold)
    {
        var (runs, usual) = (new List<(string Text, XFont Font)>(), Font(bold ? Bold : Regular, size));
        foreach (var letter in text.EnumerateRunes())
        {
            var (shown, font) = Has(usual, letter) ? (letter.ToString(), usual)
                : Array.Find(Installed.Value, other => Has(other, letter)) is { } found ? (letter.ToString(), Font(Paths[found.FontFamily.Name], size))
                : ($"[U+{letter.Value:X4}]", usual);
            if (runs.Count > 0 && runs[^1].Font == font)
                runs[^1] = (runs[^1].Text + shown, font);
            else
                runs.Add((shown, font));
        }

        return runs;
    }

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(Paths.GetValueOrDefault(familyName, familyName));

    public byte[] GetFont(string faceName)
    {
        using var stream = typeof(PdfFonts).Assembly.GetManifestResourceStream(faceName) ?? File.OpenRead(faceName);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static bool Has(XFont font, Rune letter) => GlyphHelper.GlyphIndexFromCodePoint(letter.Value, font) != 0;

    private static IEnumerable<string> InstalledFiles()
    {
        string[] folders =
        [
            "/usr/share/fonts", "/usr/local/share/fonts", "/Library/Fonts", "/System/Library/Fonts",
            Environment.GetFolderPath(Environment.SpecialFolder.Fonts), Path.Combine(AppContext.BaseDirectory, "fonts"),
        ];
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, MatchCasing = MatchCasing.CaseInsensitive };
        return Wanted.SelectMany(name => folders.Where(Directory.Exists).SelectMany(folder => Directory.EnumerateFiles(folder, $"{name}.ttf", everywhere).Order())).Distinct();
    }

    private static XFont? TryOpen(string path)
    {
        try
        {
            var font = new XFont(path, 10);
            return Paths.TryAdd(font.FontFamily.Name, path) ? font : null;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // PDFsharp throws many kinds of exception at a font that it cannot read, and the next font may do.
            return null;
        }
    }

    private XFont Font(string family, double size) =>
        fonts.TryGetValue((family, size), out var font) ? font : fonts[(family, size)] = new(family, size, XFontStyleEx.Regular, new XPdfFontOptions(PdfSharp.Pdf.PdfFontEncoding.Unicode));
}
