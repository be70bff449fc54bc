using Wallflux.Infrastructure.Importing;
using static Wallflux.Infrastructure.Tests.Importing.Imports;
using static Wallflux.Infrastructure.Tests.Importing.Packed;

namespace Wallflux.Infrastructure.Tests.Importing;

public class WorkbookTests
{
    // 20 January 2025 in the 1900 date system.
    private const double Day = 45677;
    private static readonly DateTimeOffset Start = new(2025, 1, 20, 23, 40, 0, TimeSpan.Zero);

    internal static object[][] Rows(double day = Day) =>
        [["Wall 3, north"], [], ["time", "T_si", "T_se", "q_si"], .. Enumerable.Range(0, 4).Select(row => new object[] { (day + ((142 + row) / 144.0), DateTimeFormat), 20.125, -4.5, row + 1.0 })];

    [Theory]
    [InlineData("xlsx")]
    [InlineData("1904")]
    [InlineData("xls")]
    public void Date_cells_below_a_title_are_read(string kind)
    {
        var imported = Read(kind == "xls" ? Xls(Rows()) : Xlsx(kind == "1904", ("Data", Rows(kind == "1904" ? Day - 1462 : Day))));

        Assert.Equal((Start, 600), (imported.Record.Start, imported.Record.StepSeconds));
        Assert.Equal([1, 2, 3, 4], imported.Values());
        Assert.Equal(20.125, imported.Values(Inside)[0]);
    }

    [Theory]
    [InlineData(false, ClockFormat)]
    [InlineData(true, ClockFormat)]
    [InlineData(false, DurationFormat)]
    public void Date_and_clock_cells_are_joined(bool from1904, int format)
    {
        var rows = Enumerable.Range(142, 4).Select(step => new object[] { (Day - (from1904 ? 1462 : 0) + (step / 144), DateFormat), (step % 144 / 144.0, format), 20.5, 4.5, 12.0 });

        var record = Read(Xlsx(from1904, ("Data", rows.Prepend(["Date", "Time", "T_si", "T_se", "q_si"])))).Record;

        Assert.Equal((Start, 600, 4), (record.Start, record.StepSeconds, record.Count));
    }

    [Fact]
    public void Text_numbers_are_readings_and_errors_are_missing()
    {
        var rows = Rows();
        (rows[3][3], rows[4][3], rows[5][3], rows[6][3]) = ("12,5", "#DIV/0!", 1.234, "13,5");

        Assert.Equal([12.5, double.NaN, 1.234, 13.5], Read(Xlsx(false, ("Data", rows))).Values());
    }

    [Fact]
    public void The_sheet_of_readings_is_chosen_and_the_others_are_named()
    {
        var imported = Read(Xlsx(false, ("Details", [["Serial", 123.0], ["Launched", (Day, DateFormat)]]), ("Data", Rows()), ("Blank", [])));

        Assert.Equal([1, 2, 3, 4], imported.Values());
        Assert.Matches("'Data'.*Left out: 'Details'", imported.Warnings.Single(warning => warning.Code == "sheetChosen").Message);
    }

    [Fact]
    public void Whole_lines_in_column_A_are_split()
    {
        var lines = "time;T_si;T_se;q_si|2025-01-20 10:00;20,5;4,5;1,05|2025-01-20 10:10;20,5;4,5;2,05".Split('|');

        Assert.Equal([1.05, 2.05], Read(Xlsx(false, ("Data", lines.Select(line => new object[] { line })))).Values());
    }

    [Fact]
    public void A_vendor_export_saved_as_a_workbook_reaches_its_reader()
    {
        object[][] header = [["TOA5", "Wall", "CR1000", 1234.0, "Std.32", "CPU:wall.CR1", 99.0, "Table1"], ["TIMESTAMP", "T_si", "T_se", "q_si"], ["TS", "degC", "degC", "W/m^2"], ["", "Avg", "Avg", "Avg"]];

        var imported = Read(Xlsx(false, ("Data", [.. header, .. Rows()[3..]])));

        Assert.Contains("toa5", imported.Format, StringComparison.OrdinalIgnoreCase);
        Assert.Equal([1, 2, 3, 4], imported.Values());
    }

    [Fact]
    public void What_a_spreadsheet_damaged_is_refused()
    {
        var swapped = Enumerable.Range(7, 12).Select(day => new object[] { day <= 12 ? (new DateTime(2025, day, 1).ToOADate(), DateTimeFormat) : $"{day}/01/2025 00:00", 20.5, 4.5, 12.0 });
        object[][] split = [["time;T_si;T_se;q_si"], ["2025-01-20 10:00;20", "5;4", "5;1", 5.0], ["2025-01-20 10:10;20", "5;4", "5;2", 5.0]];

        Assert.Equal("mixedDates", Assert.Throws<ImportException>(() => Read(Xlsx(false, ("Data", swapped)))).Code);
        Assert.Equal("splitNumbers", Assert.Throws<ImportException>(() => Read(Xlsx(false, ("Data", split)))).Code);
    }

    [Fact]
    public void A_password_is_named() => Assert.Equal("passwordProtected", Assert.Throws<ImportException>(() => Read(Xls(Rows(), locked: true))).Code);
}
