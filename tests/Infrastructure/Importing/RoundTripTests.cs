using System.Globalization;
using System.Text;
using Wallflux.Domain.Methods;
using Wallflux.Infrastructure.Importing;
using Wallflux.Tests.Support;
using static Wallflux.Infrastructure.Tests.Importing.Imports;

namespace Wallflux.Infrastructure.Tests.Importing;

public sealed class RoundTripTests
{
    private static readonly string[] TimeForms =
        ["yyyy-MM-dd HH:mm:ss", "yyyy-MM-ddTHH:mm:ssZ", "dd/MM/yyyy HH:mm", "M/d/yy h:mm:ss tt", "dd.MM.yy HH:mm:ss", "dd-MMM-yyyy HH:mm", "yy/MM/dd H:mm"];

    private static readonly string[][] Headings =
    [
        ["time", "T_si", "T_se", "q_si"],
        ["time", "Inside surface temperature", "Outside surface temperature", "Heat flux"],
        ["Zeit", "Oberflächentemperatur innen", "Oberflächentemperatur außen", "Wärmestromdichte"],
        ["Date", "Température de surface intérieure", "Température de surface extérieure", "Flux thermique"],
        ["Data", "Temperatura superficiale interna", "Temperatura superficiale esterna", "Flusso termico"],
        ["Fecha", "Temperatura superficial interior", "Temperatura superficial exterior", "Flujo térmico"],
    ];

    [Fact]
    public void A_record_survives_any_combination_of_forms()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var (content, start, flux) = RandomExport(new Random(seed));

            var imported = Read(content);

            Assert.Equal((seed, start, 1800.0), (seed, imported.Record.Start.UtcDateTime, imported.Record.StepSeconds));
            Assert.Equal(flux, imported.Values());
            var average = MethodRegistry.Standard.Find("iso-average")!;
            var result = average.Estimate(new(imported.Record), Activator.CreateInstance(average.OptionsType)!, new(Seed: 1)).Result;
            Assert.Equal((20.125 + 3.5) / flux.Average(), result.RValue.Estimate, 1e-9);
        }
    }

    [Fact]
    public void A_damaged_file_gives_a_record_or_a_named_error()
    {
        var json = """{"samples":[{"time":"2025-01-20T10:00:00Z","T_si":20.5,"q\u00e9":null},{"time":"2025-01-20T10:10:00Z","T_si":20.25}]}"""u8.ToArray();
        var damage = "\"\n,;:.-0019 eT(\\\0"u8.ToArray();
        for (var seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            var content = seed % 5 == 0 ? [.. json] : RandomExport(random).Content;
            content = seed % 2 == 0 ? content[..Math.Min(content.Length, random.Next(1, 400))] : content;
            for (var edits = random.Next(1, 8); edits > 0; edits--)
                content[random.Next(content.Length)] = random.Next(4) == 0 ? (byte)random.Next(256) : damage[random.Next(damage.Length)];

            var fault = Record.Exception(() => Read(content));

            Assert.True(fault is null or ImportException, $"Seed {seed}: {fault}");
        }
    }

    [Theory]
    [InlineData("real/ucl-owall", 3)]
    [InlineData("cases", 1)]
    public void Shared_records_come_through_exactly(string folder, int headerLines)
    {
        var paths = Directory.GetFiles(SharedFiles.PathOf(folder), "*.csv", SearchOption.AllDirectories);
        Assert.NotEmpty(paths);
        foreach (var path in paths)
        {
            var imported = Read(File.ReadAllBytes(path));

            var rows = Cells(path, headerLines);
            Assert.Equal(
                rows.Select(row => DateTimeOffset.Parse(row[0], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal)),
                Enumerable.Range(0, imported.Record.Count).Select(imported.Record.TimeAt));
            foreach (var (index, column) in imported.Columns.Index())
                Assert.Equal(Column(rows, index + 1), imported.Values(column.Role!.Value));
        }
    }

    [Theory]
    [InlineData("beton_zima.dat")]
    [InlineData("beton_ljeto2.dat")]
    [InlineData("beton_prijelazno.dat")]
    public void A_real_logger_with_drifting_stamps_comes_through_exactly(string name)
    {
        var path = SharedFiles.PathOf($"real/zagreb-concrete/{name}");

        var imported = Read(File.ReadAllBytes(path), Mapping((Flux, new("HF2")), (Inside, new("DT1temp")), (Outside, new("DT2temp"))));

        Assert.Equal(60, imported.Record.StepSeconds);
        Assert.Equal(Column(Cells(path, 2), 6), imported.Values());
    }

    private static string[][] Cells(string path, int headerLines) => [.. File.ReadLines(path).Skip(headerLines).Select(line => line.Split(','))];

    private static double[] Column(string[][] rows, int index) => [.. rows.Select(row => double.Parse(row[index], CultureInfo.InvariantCulture))];

    private static (byte[] Content, DateTime Start, double[] Flux) RandomExport(Random random)
    {
        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        var (delimiter, mark, form, lineEnd) = (Pick(",", ";", "\t", "|", "  "), Pick('.', ','), Pick(TimeForms), Pick("\n", "\r\n", "\r"));
        var quote = (delimiter, mark) == (",", ',') ? "\"" : Pick("", "", "\"");
        string Line(params string[] cells) => string.Join(delimiter, cells.Select(cell => quote + cell + quote));
        string Number(double value) => value.ToString("F3", CultureInfo.InvariantCulture).Replace('.', mark);

        var start = new DateTime(2024, 1, 1).AddHours(random.Next(17_000));
        double[] flux = [.. Enumerable.Range(0, 96).Select(_ => random.Next(-5000, 40_000) / 1000.0)];
        var rows = flux.Select((value, row) => Line(start.AddMinutes(30 * row).ToString(form, CultureInfo.InvariantCulture), Number(20.125), Number(-3.5), Number(value)));
        string[] lines =
        [
            .. Pick<string[]>([], ["Wall survey", ""], ["# logger 12; site 4, north"]),
            Line(delimiter == "  " && quote.Length == 0 ? [.. Pick(Headings).Select(heading => heading.Replace(' ', '_'))] : Pick(Headings)),
            .. Pick<string[]>([], [Line("TS", "°C", "°C", "W/m²")]),
            .. Pick(rows, rows.Reverse()),
            .. Pick<string[]>([], [""], ["", "End of data"]),
        ];
        var encoding = Pick(Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1);
        return ([.. Pick(encoding.GetPreamble(), []), .. encoding.GetBytes(string.Join(lineEnd, lines))], start, flux);
    }
}
