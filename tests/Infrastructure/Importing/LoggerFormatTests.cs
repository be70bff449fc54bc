using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Wallflux.Infrastructure.Importing;
using static Wallflux.Infrastructure.Tests.Importing.Imports;

namespace Wallflux.Infrastructure.Tests.Importing;

public partial class LoggerFormatTests
{
    private const string LabView = "LabVIEW Measurement,\nSeparator,Comma\nDate,2025/01/19\nTime,08:00:00\n***End_of_Header***\n\n";
    private const string Segment = "Channels,2\nDate,2025/01/20,2025/01/20\nTime,10:00:00,10:00:00\nY_Unit_Label,C,V\nX0,0,0\nDelta_X,600,600\n***End_of_Header***\n";
    private const string Graphtec = "Vendor,\"GRAPHTEC Corporation\"\nStart time,2025-01-20,10:00:00\nAMP Settings\nCH,Signal name,Input\nCH1,\"T_si\",TEMP,50,-50\nCH3,\" CH 3\",DC,1,-1\nData\n"
        + "Number,Date&Time,ms,CH1,CH3,Alarm1-10\nNO.,Time,ms,\"degC\",\"V\",\"A1234567890\"\n";

    private static readonly DateTimeOffset Ten = new(2025, 1, 20, 10, 0, 0, TimeSpan.Zero);

    // Each runs from 10:00 to 10:20 UTC, and its first channel from 20.5 to 22.5.
    public static TheoryData<string, string, string> Exports => new()
    {
        { "campbellToa5", "degC", "\"TOA5\",\"wall\"\n\"TIMESTAMP\",\"RECORD\",\"T\",\"T_TMx\"\n\"TS\",\"RN\",\"degC\",\"\"\n\"\",\"\",\"Avg\",\"TMx\"\n" + Rows("\"2025-01-20 10:{m}:00\",{n},{v},\"2025-01-20 09:0{n}:00\"") },
        { "campbellMixedArray", "|", Rows("101,2025,20,10{m},{v},-.5") + "124,2025,20,2400,7\n" },
        { "greenTeg", "||", "date,Heat Flux,T1,T2,U,Analysis period,U24,\n" + Rows("2025-01-20 10:{m}:00,{v},20,4,,0,1,") },
        { "huksefluxTrsys", "|||", "title\nTIMESTAMP,T11,T21,HF1,HF2\n" + Rows("2025-01-20 10:{m}:00,{v},4,8,9") },
        { "hoboWare", "°F|°F", "\"Plot Title: a\"\n\"#\",\"Date\",\"Time, GMT+03:00\",\"Temp, °F (LGR S/N: 1)\",\"Temp, °F (LGR S/N: 1)\",\"Stopped (LGR S/N: 1)\"\n" + Rows("{n},01/20/2025,01:{m}:00 odp.,{v},4,") + "4,01/20/2025,01:23:11 odp.,,,Logged\n" },
        { "hoboConnect", "°C", "#,Date-Time (AST/ADT),Ch: 1 - Temperature   (°C),Button Down\n" + Rows("{n},01-20-2025 06:{m}:00,{v},") + "\n#,Date-Time (AST/ADT),Host Connected\n1,01-20-2025 06:27:10,Logged\n\nDetails\nDevice,MX,7\n" },
        { "hoboMobile", "°F", "Serial Number:1\n\nDate Time - GMT -05:00,\"Temp, (*F)\",EOF,\n" + Rows("2025-01-20 05:{m}:00,{v}, ,") },
        { "labView", "C|V", LabView + Segment + "X_Value,a,b,Comment\n" + Rows(",{v},1") },
        { "labView", "C|V", LabView + Segment + "X_Value,a,b,Comment\n" + Rows("{s},{v},1,OK") },
        { "labView", "C|V", LabView + Segment.Replace("C,V", "C,,V", StringComparison.Ordinal) + "X_Value,a,X_Value,b,Comment\n" + Rows("{s},{v},{s},1") },
        { "labView", "C|V", LabView + Segment + "X_Value,a,b\n0,20.5,1\n600,21.5,1\n\n" + Segment.Replace("10:00", "10:20", StringComparison.Ordinal) + "X_Value,a,b\n0,22.5,1\n" },
        { "labView", "C|V", LabView + Segment + "X_Value,a,b\n0,20.5,1\n600,21.5,1\n\n" + Segment.Replace("10:00", "10:20", StringComparison.Ordinal) + "X_Value,a,b\n1200,22.5,1\n" },
        { "graphtec", "degC|V", Graphtec + Rows("  {n},2025/01/20 10:{m}:00,  0,+  {v},BURNOUT,LLLL") },
        { "hioki", "C", "\"File name\",\"A\"\n\"Title comment\",\"\"\n\"Trigger Time\",\"'25-01-20 10:00:00\"\n\"Comment\",\"T_si\",\n\"Ratio\",\" 1.0E+00\",\n\"Time\",\"1-1[C]\",\"Event\",\n" + Rows(" {s}, {v}E+00,0,") },
        { "benchLink", "C", "Name:,Data 1/20/2025 10:00:00\nTotal Channels:,1\n101,a,1,0\n102,b,1,0\n103,c,1,0\n104,d,1,0\nScan  Control:,Start\nScan,Time,101 <T_si> (C),Alarm 101\n" + Rows("{n},20/01/2025 10:{m}:00:000,{v},0") },
        { "tinytag", "°C|%RH", ",Time,1,2\nS/N,,1,1\nType,,TG,TG\nDescription,,Room,Room\nProperty,,Temperature,Humidity\n" + Rows("{n},20/01/2025 10:{m}:00,{v} °C,50 %RH") },
        { "picoLog", "C", "\"\",\"Channel 1 Ave. (C)\"\n" + Rows("\"00:{m}:00\",\"{v}\"") },
        { "delimited", "", "Time (s),a\n" + Rows("{s},{v}") },
        { "delimited", "C", "a,Elapsed\nC,min\n" + Rows("{v},{m}") },
        { "delimited", "", "time,a\n" + Rows("10:{m},{v}") },
        { "delimited", "", "Year,Month,Day,Hour,Minute,a\n" + Rows("2025,1,20,10,{m},{v}") },
        { "delimited", "", "Date,Hour,Minute,a\n" + Rows("2025-01-20,10,{m},{v}") },
        { "delimited", "°F", "time,a\n" + Rows("2025/01/20 午前 10:{m},{v}°F") },
    };

    [Theory]
    [MemberData(nameof(Exports))]
    public void An_export_reads_alike_before_and_after_a_spreadsheet_saved_it(string format, string units, string text)
    {
        var needsStart = format is "picoLog" or "delimited";
        foreach (var version in new[] { text, Resaved(text) })
        {
            var preview = Importer.Preview([new("export", Encoding.UTF8.GetBytes(version))], new() { Start = needsStart ? Ten : null }, null, TestContext.Current.CancellationToken);

            Assert.Equal((format, Ten, Ten.AddMinutes(20), 3), (preview.Format, preview.Start, preview.End, preview.Rows));
            Assert.Equal(units, string.Join('|', preview.Columns.Select(column => column.Unit)));
            Assert.Equal((20.5, 22.5), (preview.Columns[0].Min, preview.Columns[0].Max));
        }
    }

    [Fact]
    public void A_channel_is_known_by_its_users_name_and_milliseconds_count()
    {
        var imported = Read(Graphtec + Rows("{n},2025/01/20 10:00:00,{n}00,{v},1,LLLL"), Mapping((Inside, new("T_si"))));

        Assert.Equal([20.5, 21.5, 22.5], imported.Values(Inside));
        Assert.Equal((Ten.AddMilliseconds(100), 0.1), (imported.Record.Start, imported.Record.StepSeconds));
    }

    [Theory]
    [InlineData("time", "0:00:00 24:00:00 48:00:00", 86_400)]
    [InlineData("time", "00:00 08:00 16:00 00:00 08:00", 28_800)]
    [InlineData("t (h)", "0 0.5 1", 1800)]
    [InlineData("t (s)", "0 600 1,200 1,800 2,400", 600)]
    [InlineData("t (s)", "0,000 0,500 1,000 1,500", 0.5)]
    [InlineData("time_min", "0 5 10", 300)]
    [InlineData("Time [s]", "0 15000 30000 45000 60000", 15_000)]
    public void Elapsed_time_counts_from_the_start_and_asks_for_one(string heading, string times, double step)
    {
        var text = heading + Stamped(times.Split(' '))["time".Length..];
        var record = Read(text, new() { Start = Ten }).Record;

        Assert.Equal((Ten, step, times.Split(' ').Length), (record.Start, record.StepSeconds, record.Count));
        Refused("startNeeded", text);
    }

    [Fact]
    public void A_pair_of_zone_names_follows_summer_time()
    {
        var record = Read("#,Date-Time (AST/ADT),T_si,T_se,q_si\n1,2025-03-09 01:50,20,4,1\n2,2025-03-09 03:00,20,4,2\n3,2025-03-09 03:10,20,4,3\n").Record;

        Assert.Equal((new DateTimeOffset(2025, 3, 9, 5, 50, 0, TimeSpan.Zero), 3), (record.Start, record.Count));
    }

    [Fact]
    public void A_cell_in_another_unit_is_refused() => Refused("notANumber", Timed("T_si,T_se,q_si", "20 °C,4,8", "68 °F,4,8", "20 °C,4,8"));

    private static string Rows(string pattern) => string.Concat(Enumerable.Range(0, 3).Select(row => new StringBuilder(pattern)
        .Replace("{n}", (row + 1).ToString(CultureInfo.InvariantCulture)).Replace("{m}", $"{row}0")
        .Replace("{s}", (600 * row).ToString(CultureInfo.InvariantCulture)).Replace("{v}", $"2{row}.5") + "\n"));

    // Semicolons, rows of one width, no quotes and decimal commas.
    private static string Resaved(string text)
    {
        var rows = text.TrimEnd('\n').Split('\n').Select(line => CommaOutsideQuotes().Split(line)).ToList();
        var width = rows.Max(row => row.Length) + 1;
        return string.Concat(rows.Select(row => DecimalPoint().Replace(string.Join(';', row), ",").Replace("\"", "", StringComparison.Ordinal) + new string(';', width - row.Length) + "\r\n"));
    }

    [GeneratedRegex(",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)")]
    private static partial Regex CommaOutsideQuotes();

    [GeneratedRegex(@"\.(?=[0-9])")]
    private static partial Regex DecimalPoint();
}
