using System.IO.Compression;
using System.Security;
using System.Text;

namespace Wallflux.Infrastructure.Tests.Importing;

/// <summary>Writes small archives and workbooks, after ECMA-376 and MS-XLS.</summary>
internal static class Packed
{
    public const int DateTimeFormat = 1;
    public const int DateFormat = 2;
    public const int ClockFormat = 3;
    public const int DurationFormat = 4;
    private const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly ushort[] BuiltInFormats = [0, 22, 14, 21, 46];

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    public static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(content);
        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, byte[] Content)[] members)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in members)
            {
                var entry = zip.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = DateTimeOffset.UnixEpoch.AddYears(50);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return packed.ToArray();
    }

    /// <summary>A cell is text, an error such as #DIV/0!, a number, or a number with one of the formats above.</summary>
    public static byte[] Xlsx(bool from1904, params (string Name, IEnumerable<object[]> Rows)[] sheets) => Zip(
    [
        ("xl/workbook.xml", Bytes($"<workbook {Main} xmlns:r=\"{Relations}\"><workbookPr date1904=\"{(from1904 ? 1 : 0)}\"/><sheets>"
            + string.Concat(sheets.Select((sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"s{i}\"/>")) + "</sheets></workbook>")),
        ("xl/_rels/workbook.xml.rels", Bytes("<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
            + string.Concat(sheets.Select((_, i) => $"<Relationship Id=\"s{i}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{i + 1}.xml\"/>")) + "</Relationships>")),
        ("xl/styles.xml", Bytes($"<styleSheet {Main}><cellXfs>{string.Concat(BuiltInFormats.Select(id => $"<xf numFmtId=\"{id}\" applyNumberFormat=\"1\"/>"))}</cellXfs></styleSheet>")),
        .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i + 1}.xml", Bytes($"<worksheet {Main}><sheetData>"
            + string.Concat(sheet.Rows.Select((row, r) => $"<row r=\"{r + 1}\">{string.Concat(row.Select((cell, c) => Cell($"{(char)('A' + c)}{r + 1}", cell)))}</row>")) + "</sheetData></worksheet>"))),
    ]);

    /// <summary>A BIFF8 workbook stream of one sheet.</summary>
    public static byte[] Xls(IEnumerable<object[]> rows, bool locked = false)
    {
        static byte[] Words(params int[] words) => [.. words.SelectMany(word => BitConverter.GetBytes((ushort)word))];
        static byte[] Record(int id, byte[] body) => [.. Words(id, body.Length), .. body];
        static byte[] Begin(int kind) => Record(0x809, Words(0x600, kind, 0, 0, 0, 0, 0, 0));
        static byte[] Value(int row, int column, object cell) => cell switch
        {
            string text => Record(0x204, [.. Words(row, column, 0, text.Length), 1, .. Encoding.Unicode.GetBytes(text)]),
            (double number, int format) => Record(0x203, [.. Words(row, column, format), .. BitConverter.GetBytes(number)]),
            _ => Value(row, column, ((double)cell, 0)),
        };

        byte[] globals = [.. Begin(5), .. locked ? Record(0x2F, Words(0, 0x1234, 0x5678)) : [], .. BuiltInFormats.SelectMany(id => Record(0xE0, Words(0, id, 0, 0, 0x400, 0, 0, 0, 0, 0)))];
        var sheet = Record(0x85, [.. Words(globals.Length + 17, 0, 0), 1, 0, (byte)'A']);
        return [.. globals, .. sheet, .. Record(0xA, []), .. Begin(16), .. rows.SelectMany((row, r) => row.SelectMany((cell, c) => Value(r, c, cell))), .. Record(0xA, [])];
    }

    private static string Cell(string place, object cell) => cell switch
    {
        string and ['#', _, .., '!'] => $"<c r=\"{place}\" t=\"e\"><v>{cell}</v></c>",
        string text => $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        (double number, int format) => $"<c r=\"{place}\" s=\"{format}\"><v>{number}</v></c>",
        _ => $"<c r=\"{place}\"><v>{cell}</v></c>",
    };
}
