using System.Text.RegularExpressions;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Unpacking;

/// <summary>Names the files that no reader takes.</summary>
internal static partial class ForeignFiles
{
    public const string Code = "unsupportedFormat";
    private const string Export = "Export the readings from the logger's software as CSV or .xlsx.";
    private const string Repack = "Pack the files as zip, or send them unpacked.";

    /// <summary>Null unless the file begins like a known binary format.</summary>
    public static ImportException? Refusal(UploadedFile file) => file.Content.AsSpan() switch
    {
        var bytes when bytes.StartsWith("%PDF-"u8) => Unsupported(file, "a PDF document", Export),
        var bytes when bytes.StartsWith("\"TOB"u8) => Unsupported(file, "a binary Campbell table (TOB)", "Convert it to TOA5 with CardConvert."),
        var bytes when bytes.StartsWith("TDSm"u8) => Unsupported(file, "a binary LabVIEW file (TDMS)", Export),
        var bytes when bytes.StartsWith("SQLite format 3"u8) => Unsupported(file, "an SQLite database", Export),
        var bytes when bytes.Length > 512 && bytes[257..].StartsWith("ustar"u8) => Unsupported(file, "a tar archive", Repack),
        [0x89, 0x50, 0x4E, 0x47, ..] or [0xFF, 0xD8, 0xFF, ..] or [0x47, 0x49, 0x46, 0x38, ..] or [0x49, 0x49, 0x2A, 0, ..] or [0x4D, 0x4D, 0, 0x2A, ..]
            => Unsupported(file, "an image", Export),
        [0x37, 0x7A, 0xBC, 0xAF, ..] or [0x52, 0x61, 0x72, 0x21, 0x1A, ..] or [0xFD, 0x37, 0x7A, 0x58, ..] or [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..]
            => Unsupported(file, "a 7z, RAR, xz, bzip2 or Zstandard archive", Repack),
        _ => null,
    };

    public static ImportException Unsupported(UploadedFile file, string kind, string cure) => new(Code, $"{Place.Quote(file.Name)} is {kind}, which cannot be read. {cure}");

    public static ImportException Locked(UploadedFile file) =>
        new("passwordProtected", $"{Place.Quote(file.Name)} is protected by a password. Save a copy without one.");

    /// <summary>Tells an export from the notes, programs and settings packed beside it: some of its lines are mostly numbers.</summary>
    public static bool MayHoldReadings(UploadedFile file)
    {
        var head = new SourceFile(file.Content).Head;
        if (NotesName().IsMatch(file.Name) || head.Count(character => character is > '\0' and < '\t') > 2 + (head.Length / 100))
            return false;
        if (JsonStart().IsMatch(head))
            return head.TrimStart()[0] == '[' || head.Contains("\"samples\"", StringComparison.OrdinalIgnoreCase);
        return head.Split('\n').Count(line => Numbers().Count(line) >= 2 && line.Count(char.IsAsciiDigit) is >= 6 and var digits && 5 * digits >= line.Count(char.IsLetter)
            && RowOfCells().IsMatch(line)) >= 2;
    }

    [GeneratedRegex(@"/(read_?me|licen[cs]e)[^/]*$|\.(md|html?|xml|cr\d+x?|py)$", RegexOptions.IgnoreCase)]
    private static partial Regex NotesName();

    [GeneratedRegex(@"^\s*(\{|\[\s*[\[{])")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"\d+")]
    private static partial Regex Numbers();

    // A cell that is a number alone, after another cell.
    [GeneratedRegex("""[,;\t|][ "+-]*[\d.]+(e[+-]?\d+)?( ?°?[a-z%]{1,3})?[ "]*([,;\t|]|$)|\d +[+-]?[\d.]+ *$""", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex RowOfCells();
}
