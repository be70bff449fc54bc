using System.Text;
using Wallflux.Infrastructure.Importing;
using static Wallflux.Infrastructure.Tests.Importing.Imports;

namespace Wallflux.Infrastructure.Tests.Importing;

public sealed class LayoutTests
{
    private const string Rows = "2025-01-20 10:00,20.5,-4.25,11.5\n2025-01-20 10:10,20.25,-4.5,12.5\n";

    [Theory]
    [InlineData(Header + Rows)]
    [InlineData(",T_si,T_se,q_si\n,Deg C,Deg C,W/m^2\n,Avg,Avg,Avg\n" + Rows)]
    [InlineData("T_si,T_se,q_si\n" + Rows)]
    [InlineData("# time,T_si,T_se,q_si\n" + Rows)]
    [InlineData("North wall, flat 2, 12\" brick, plastered\n\nChannels,3,3\nStart,2025-01-20 10:00\n" + Header + "\n,,,\n" + Rows + "\nMean,20.4,-4.4,12\nEnd of file")]
    [InlineData("2025-01-19 08:00,1234\n" + Header + Rows)]
    [InlineData("time,\"T_si\n(°C)\",\"T_se\n(°C)\",q_si\n" + Rows)]
    [InlineData("\"TOA5\",\"wall\",\"CR1000\",\"77\",\"Std\"\n\"TIMESTAMP\",\"T_si_Avg\",\"T_se_Avg\",\"q_si_Avg\"\n\"TS\",\"degC\",\"degC\",\"W/m^2\"\n\"\",\"Avg\",\"Avg\",\"Avg\"\n" + Rows)]
    [InlineData(Header + "2025-01-20 10:00,20.5,-4.25,11.5\r" + Header + "\r\n2025-01-20 10:10,20.25,-4.5,12.5")]
    [InlineData("sep=;\ntime;T_si;T_se;q_si;\n20.01.2025 10:00;20,5;\u22124,25;11,5;\n20.01.2025 10:10;20,25;-4,5;1,25E+01;\n")]
    [InlineData(Header + "2025-01-20 10:00,\"20,5\",\"-4,25\",\"11,5\"\n2025-01-20 10:10,\"20,25\",\"-4,5\",\"12,5\"\n")]
    [InlineData("time | T_si | T_se | q_si\n2025-01-20 10:00 | +20.5 | - 4.25 | 11.5\n2025-01-20 10:10 | 20.25 | -4.5 | 12.5\n")]
    [InlineData("  time   T_si (C)  T_se (C)  q_si\n 2025-01-20 10:00   20.5  -4.25  11.5 \n 2025-01-20 10:10  20.25   -4.5  12.5\n")]
    [InlineData("date time T_si T_se q_si\n1/20/2025 10:00 AM 20,5 -4,25 11,5\n1/20/2025 10:10 AM 20,25 -4,5 12,5\n")]
    [InlineData("No\tDate\tTime\tT_si\tNote\tT_se\tq_si\n1\t20/01/2025\t10:00\t20.5\tdoor, open\t-4.25\t11.5\n2\t20/01/2025\t10:10\t20.25\t\t-4.5\t12.5\n")]
    [InlineData("Flat 12 wall 3\ntime\tInside wall temp\tOutside wall temp\tHeat flux\n2025-01-20 10:00\t20.5\t-4.25\t11.5\n2025-01-20 10:10\t20.25\t-4.5\t12.5\n")]
    [InlineData("Date,Time,T_si,T_se,q_si\n2025-01-20 00:00:00,10:00,20.5,-4.25,11.5\n2025-01-20 00:00:00,10:10,20.25,-4.5,12.5\n")]
    [InlineData("""{"name":"x","samples":[{"time":"2025-01-20T10:00:00Z","T_si":20.5,"T_se":-4.25,"interiorHeatFlux":11.5},{"interiorHeatFlux":12.5,"T_se":-4.5,"T_si":20.25,"time":"2025-01-20T11:10:00\u002B01:00"}]}""")]
    [InlineData("""[{"time":1737367200,"T_si":20.5,"T_se":-4.25,"q_si":11.5},{"time":1737367800,"T_si":20.25,"T_se":-4.5,"q_si":12.5}]""")]
    [InlineData("""{"samples":{"q_si":[11.5,12.5],"time":["2025-01-20 10:00","2025-01-20 10:10"],"T_si":[20.5,20.25],"T_se":[-4.25,-4.5]}}""")]
    public void Every_layout_gives_the_same_record(string text)
    {
        var imported = Read(text);

        Assert.Equal((new DateTimeOffset(2025, 1, 20, 10, 0, 0, default), 600.0), (imported.Record.Start, imported.Record.StepSeconds));
        Assert.Equal([20.5, 20.25], imported.Values(Inside));
        Assert.Equal([-4.25, -4.5], imported.Values(Outside));
        Assert.Equal([11.5, 12.5], imported.Values());
    }

    [Theory]
    [InlineData("", "A,B,C", "", null)]
    [InlineData("", "d,e,f", "", null)]
    [InlineData("", "X,probe,K", "", null)]
    [InlineData("Wall,north,flat two\n", "A,B,C", "", null)]
    [InlineData("", "A,B,C", ",W/m2,C,F\n", "F")]
    [InlineData("", "P1,P2,P3", "time,V,A,C\n", "C")]
    public void A_letter_that_names_a_column_is_no_unit(string title, string names, string units, string? lastUnit)
    {
        var columns = names.Split(',');

        var imported = Read($"{title}time,{names}\n{units}{Rows}", Mapping((Flux, new(columns[0], "W/m2")), (Outside, new(columns[1], "C")), (Inside, new(columns[2], "C"))));

        Assert.Equal(columns, imported.Columns.Select(column => column.Name));
        Assert.Equal(lastUnit, imported.Columns[2].Unit);
    }

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, false)]
    [InlineData(1252, false)]
    [InlineData(850, false)]
    [InlineData(932, false)]
    [InlineData(10000, false)]
    public void The_degree_sign_survives_any_encoding(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        var imported = Read([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Timed("T_si (°F),T_se,q_si", "212,1,1", "32,1,1"))]);

        Assert.Equal("°F", imported.Columns[0].Unit);
        Assert.Equal([100, 0], imported.Values(Inside));
    }

    [Theory]
    [InlineData("1,234.5", "998.5", 1234.5)]
    [InlineData("1.234,5", "998,5", 1234.5)]
    [InlineData("1\u202F234,5", "998,5", 1234.5)]
    [InlineData("1'234.5", "998.5", 1234.5)]
    [InlineData("1,234", "998.5", 1234)]
    [InlineData("1.234", "998,5", 1234)]
    [InlineData("1,234", "9,985", 1.234)]
    [InlineData("1.234", "9.985", 1.234)]
    public void Other_cells_decide_what_groups_thousands(string first, string second, double expected) =>
        Assert.Equal(expected, Read(Timed("T_si,T_se,q_si", $"20,4,\"{first}\"", $"20,4,\"{second}\"")).Values()[0]);

    [Theory]
    [InlineData("NAN")]
    [InlineData("-INF")]
    [InlineData("7999")]
    [InlineData("-6999")]
    [InlineData("9.9E37")]
    [InlineData("#N/A")]
    [InlineData("#DIV/0!")]
    [InlineData("---")]
    [InlineData("")]
    public void A_marker_is_a_missing_value(string marker)
    {
        var imported = Read(Timed("T_si,T_se,q_si", $"20,4,{marker}", "20,4,5", "20,4,6"));

        Assert.Equal([double.NaN, 5, 6], imported.Values());
        Assert.Equal(new("q_si", null, Flux, 5, 6, 1), imported.Columns[2]);
        Assert.Contains("missingValues", imported.Codes());
    }

    [Fact]
    public void A_last_line_cut_anywhere_never_gives_a_wrong_reading()
    {
        const string last = "2025-01-20 10:20,20.75,-4.5,13.5";
        for (var length = 1; length < last.Length; length++)
        {
            var imported = Read(Header + Rows + last[..length]);

            Assert.Equal([11.5, 12.5], imported.Values());
            Assert.Contains(imported.Codes(), code => code is "lastLineCut" or "rowsSkipped");
        }
    }

    [Theory]
    [InlineData("notANumber", "\n2025-01-20 10:20,20.5,4..5,12\n", 5)]
    [InlineData("unreadableTime", "2025-01-20 10:75,20.5,4.5,12\n2025-01-20 10:30,20.5,4.5,12\n", 4)]
    [InlineData("impossibleDate", "2025-02-30 10:20,20.5,4.5,12\n", 4)]
    [InlineData("tooManyCellsInRow", "2025-01-20 10:20,20,5,4.5,12\n", 4)]
    [InlineData("spanTooLong", "2125-01-20 10:20,20.5,4.5,12\n", 4)]
    [InlineData("unclosedQuote", "2025-01-20 10:20,\"20.5,4.5,12\n" + Rows + Rows + Rows + Rows + Rows + Rows, 4)]
    public void A_damaged_row_is_named_by_its_line(string code, string damage, int line) =>
        Assert.Equal(line, Refused(code, Header + Rows + damage).Extensions["line"]);

    [Theory]
    [InlineData("emptyFile", " \n")]
    [InlineData("noReadings", Header)]
    [InlineData("tooFewRows", Header + "2025-01-20 10:00,20.5,4.5,12\n")]
    [InlineData("noTimeColumn", "row,T_si,T_se,q_si\n1,20.5,4.5,12\n2,20.5,4.5,12\n")]
    [InlineData("startNeeded", Header + "0,20.5,4.5,12\n600,20.5,4.5,12\n")]
    [InlineData("startNeeded", Header + "10:00,20.5,4.5,12\n10:10,20.5,4.5,12\n")]
    [InlineData("tooManyCellsInRow", Header + "2025-01-20 10:00,20,5,4,5,12,1\n2025-01-20 10:10,20,5,4,5,12,1\n")]
    [InlineData("damagedArchive", "PK\u0003\u0004zip")]
    [InlineData("invalidJson", "{\"samples\":[{")]
    [InlineData("noSamples", "{\"name\":\"x\"}")]
    [InlineData("invalidSamples", "[[1,2]]")]
    [InlineData("invalidSamples", "{\"samples\":{\"time\":[1,2],\"q\":[1]}}")]
    public void An_unusable_file_gets_a_named_error(string code, string text) => Refused(code, text);

    [Fact]
    public void Limits_are_reported_as_too_large()
    {
        Assert.True(Refused("lineTooLong", new string('x', ImportLimits.MaxLineLength + 1)).TooLarge);
        Assert.True(Refused("tooManyColumns", string.Join(',', Enumerable.Repeat("1.5", ImportLimits.MaxColumns + 1))).TooLarge);
    }

    [Fact]
    public void A_file_sent_twice_counts_once()
    {
        var file = new UploadedFile("export", Encoding.UTF8.GetBytes(Header + Rows));

        Assert.Equal(Read(Header + Rows).Values(), Importer.Import([file, file], new(), TestContext.Current.CancellationToken).Values());
    }
}
