using Wallflux.Infrastructure.Importing;
using static Wallflux.Infrastructure.Tests.Importing.Packed;

namespace Wallflux.Infrastructure.Tests.Importing;

public class FuzzTests
{
    private static readonly string[] Damage = ["\"", "\n", ",", ";", "\t", ":", ".", "-", "0", "9", " ", "e", "(", "\0", "", ",,,", "1e308", "NaN", "99999999999", "\n\n"];

    [Fact]
    public void A_damaged_export_of_any_format_gives_a_result_or_a_named_error() => Fuzz(1100, TextExports(), (content, _) => content);

    [Fact]
    public void A_damaged_export_in_a_container_gives_a_result_or_a_named_error() => Fuzz(150, TextExports(), (content, seed) => seed % 2 == 0
        ? Zip(("export.csv", content))
        : Xlsx(false, ("Data", System.Text.Encoding.UTF8.GetString(content).Split('\n').Select(line => line.Split(',').Take(26).ToArray<object>()))));

    [Fact]
    public void A_damaged_container_gives_a_result_or_a_named_error()
    {
        var text = Bytes(LongTableTests.Influx);

        Fuzz(400, [Gzip(text), Zip(("a.csv", text), ("b.gz", Gzip(text))), Xlsx(false, ("Data", WorkbookTests.Rows())), Xls(WorkbookTests.Rows())], (content, _) => content);
    }

    private static byte[][] TextExports() =>
    [
        .. LoggerFormatTests.Exports.Select(row => Bytes(row.Data.Item3)),
        Bytes(LongTableTests.Influx),
        Bytes(LongTableTests.HomeAssistant()[..400]),
        Bytes("time,name,value,unit\n2025-01-20 10:00,T_si,20,C\n2025-01-20 10:01,q_si,9,W/m2\n2025-01-20 10:10,T_si,21,C\n2025-01-20 10:12,q_si,8,W/m2\n"),
    ];

    private static void Fuzz(int runs, byte[][] originals, Func<byte[], int, byte[]> pack)
    {
        var (faults, results) = (new List<string>(), 0);
        for (var seed = 0; seed < runs; seed++)
        {
            var random = new Random(seed);
            var file = new UploadedFile("export", pack(Damaged(originals[random.Next(originals.Length)], random), seed));
            var options = new ImportOptions { Start = random.Next(2) == 0 ? DateTimeOffset.UnixEpoch.AddYears(55) : null };

            var fault = Record.Exception(() => Importer.Preview([file], options, 10, TestContext.Current.CancellationToken));

            results += fault is null ? 1 : 0;
            if (fault is not (null or ImportException))
                faults.Add($"Seed {seed}: {fault}");
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults.DistinctBy(fault => fault[fault.IndexOf(':', StringComparison.Ordinal)..]).Take(8)));
        Assert.InRange(results, runs / 20, runs - 1);
    }

    private static byte[] Damaged(byte[] original, Random random)
    {
        byte[] content = random.Next(5) == 0 ? original[..random.Next(1, original.Length)] : [.. original];
        for (var edits = random.Next(1, 4); edits > 0 && content.Length > 0; edits--)
        {
            var at = random.Next(content.Length);
            byte[] insert = random.Next(3) == 0 ? [(byte)random.Next(256)] : Bytes(Damage[random.Next(Damage.Length)]);
            var removed = random.Next(4) == 0 ? random.Next(30) : insert.Length;
            content = [.. content[..at], .. insert, .. content[Math.Min(content.Length, at + removed)..]];
        }

        return content;
    }
}
