using Wallflux.Infrastructure.Importing;
using static Wallflux.Infrastructure.Tests.Importing.Imports;
using static Wallflux.Infrastructure.Tests.Importing.Packed;

namespace Wallflux.Infrastructure.Tests.Importing;

public class ArchiveTests
{
    private static readonly byte[] Export = Bytes(Stamped(["2025-01-20 10:00", "2025-01-20 10:10"]));

    [Fact]
    public void Gzip_is_opened_whole_or_in_joined_parts()
    {
        Assert.Equal([1, 2], Read(Gzip(Export)).Values());
        Assert.Equal([1, 2], Read([.. Gzip(Export[..30]), .. Gzip(Export[30..])]).Values());
    }

    [Fact]
    public void A_zip_gives_its_exports_and_names_what_it_leaves_out()
    {
        var later = Bytes(Stamped(["2025-01-20 10:20", "2025-01-20 10:30"]));

        var imported = Read(Zip(
            ("wall/", []), ("wall/a.csv", Export), ("wall/b.csv.gz", Gzip(later)), ("__MACOSX/wall/._a.csv", [0, 5, 22, 7]),
            ("notes.txt", Bytes("Mounted on 2025-01-20 at 10:00.\nTaken down on 2025-01-27, in rain.\n")), ("report.pdf", Bytes("%PDF-1.7"))));

        Assert.Equal([1, 2, 1, 2], imported.Values());
        Assert.Equal(2, imported.Codes().Count(code => code == "memberSkipped"));
    }

    [Fact]
    public void A_Tinytag_archive_gives_its_readings() => Assert.Equal([1, 2], Read(Zip(("export/readings.csv", Export), ("data/raw.csv", Bytes("1,2\n3,4\n")))).Values());

    [Fact]
    public void Damage_is_refused()
    {
        var changed = Zip(("a.csv", Export));
        changed[changed.AsSpan().IndexOf("PK\u0001\u0002"u8) + 16] ^= 1;

        Assert.All([Gzip(Export)[..^12], Zip(("a.csv", Export))[..^30], changed], content => Assert.Equal("damagedArchive", Refusal(content).Code));
    }

    [Fact]
    public void Other_formats_are_named()
    {
        var locked = Zip(("a.csv", Export));
        locked[locked.AsSpan().IndexOf("PK\u0001\u0002"u8) + 8] |= 1;

        Assert.Equal("passwordProtected", Refusal(locked).Code);
        Assert.Contains("PDF", Refusal(Bytes("%PDF-1.7")).Message, StringComparison.Ordinal);
        Assert.Contains("CardConvert", Refusal(Bytes("\"TOB1\",\"Wall\"")).Message, StringComparison.Ordinal);
        Assert.Contains("image", Refusal([0xFF, 0xD8, 0xFF, 0xE0]).Message, StringComparison.Ordinal);
        Assert.Contains("OpenDocument", Refusal(Zip(("mimetype", []), ("content.xml", []))).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("gzip", "unpackedTooLarge")]
    [InlineData("zip", "unpackedTooLarge")]
    [InlineData("strings", "unpackedTooLarge")]
    [InlineData("cell", "lineTooLong")]
    [InlineData("nested", "nestedTooDeep")]
    [InlineData("members", "tooManyMembers")]
    public void Too_much_is_refused_in_little_memory(string kind, string code)
    {
        static byte[] Stating(uint length, byte[] zip)
        {
            BitConverter.GetBytes(length).CopyTo(zip, zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24);
            return zip;
        }

        var content = kind switch
        {
            "gzip" => [.. Enumerable.Repeat(Gzip(new byte[1 << 20]), 300).SelectMany(part => part)],
            "zip" => Stating(1 << 30, Zip(("a.csv", Export))),
            "strings" => Stating(200 << 20, Zip(("xl/workbook.xml", []), ("xl/sharedStrings.xml", Export))),
            "cell" => Xlsx(false, ("Data", [[new string('x', 8 << 20)]])),
            "nested" => Gzip(Zip(("a", Gzip(Gzip(Export))))),
            _ => Zip([.. Enumerable.Range(0, 1001).Select(index => ($"{index}.csv", Export))]),
        };
        var before = GC.GetAllocatedBytesForCurrentThread();

        var refusal = Refusal(content);

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
        Assert.Equal((code, true), (refusal.Code, refusal.TooLarge));
    }

    [Theory]
    [InlineData(525_600, 60)]
    [InlineData(604_800, 1)]
    public void A_year_of_minutes_and_a_week_of_seconds_load(int rows, int step)
    {
        var text = Stamped(Enumerable.Range(0, rows).Select(row => $"{new DateTime(2025, 1, 1).AddSeconds(row * step):s}")).Replace(";4.5;", ";4.5;1.", StringComparison.Ordinal);

        var record = Read(Gzip(Bytes(text))).Record;

        Assert.Equal((rows, step), (record.Count, record.StepSeconds));
    }

    private static ImportException Refusal(byte[] content) => Assert.Throws<ImportException>(() => Read(content));
}
