using System.Globalization;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.IsoAverage;
using Wallflux.Infrastructure.Importing;
using Wallflux.Tests.Support;

namespace Wallflux.Infrastructure.Tests.Importing;

/// <summary>Real loggers' files, against their raw text.</summary>
public class PublicExportTests
{
    // The channels are every stride-th cell from the first one, in the rows below the header's lines.
    [Theory]
    [InlineData("formats/campbell_mixed_array/WX_data.dat", "2024-09-14 18:00", "2024-09-20 23:30", null, 0, 4, 1, 9)]
    [InlineData("formats/campbell_toa5/PNNL_13_WaterLevel600_20210617000004.dat", "2021-05-18 00:00", "2021-06-03 15:15", null, 4, 2, 1, 21)]
    [InlineData("formats/graphtec/260924-090155.TRANSCRIPT-utf8.CSV", "2026-09-24 09:01:55", "2026-09-24 09:02:02", "mV", 23, 3, 1, 2)]
    [InlineData("formats/hioki/WAVE0002.CSV", "2022-06-06 18:43:33", "2022-06-06 19:31:33", "C", 11, 1, 1, 4)]
    [InlineData("formats/hoboconnect/22058696 2024-10-28 14_01_23 ADT (Data ADT).csv", "2024-10-25 18:30", "2024-10-28 17:00", "°C", 1, 2, 1, 3)]
    [InlineData("formats/hoboconnect/MX2301_HOBOmobile.csv", "2018-05-03 03:08:23", "2018-05-06 04:08:23", "°F", 3, 1, 1, 3)]
    [InlineData("formats/hoboware/sample_hobo_pendant_data.csv", "2019-10-10 10:00", "2019-10-17 08:00", "°F", 2, 2, 1, 1)]
    [InlineData("formats/keysight_benchlink/level1_charging_tab.csv", "2024-04-19 14:37:37.2", "2024-04-19 14:46:45.2", "C", 25, 2, 2, 16)]
    [InlineData("formats/labview_lvm/with_comments.lvm", "2020-08-07 09:47:02.1", "2020-08-07 09:47:11.8", "MPa", 23, 1, 1, 3)]
    [InlineData("formats/picolog/sample_June3.csv", "2025-01-01 00:00", "2025-01-01 00:05:08", "V", 1, 1, 1, 9)]
    [InlineData("formats/tinytag/TinyTag_1.csv", "2021-07-26 14:26", "2021-07-26 18:56", null, 5, 2, 1, 2)]
    [InlineData("real/greenteg/1.csv", "2019-02-21 17:45:24", "2019-02-25 06:35:24", null, 1, 1, 1, 3)]
    [InlineData("real/greenteg/3.csv", "2018-12-14 16:35:26", "2018-12-19 14:35:26", null, 1, 1, 1, 3)]
    [InlineData("real/greenteg/5.csv", "2019-02-19 15:44:27", "2019-02-25 15:04:27", null, 1, 1, 1, 3)]
    [InlineData("real/ucl-owall/DataOWall.csv", "2014-10-05 16:30", "2014-10-08 16:25", "W/m2", 3, 1, 1, 4)]
    [InlineData("real/zagreb-concrete/beton_zima.dat", "2022-02-21 18:02:21.42", "2022-02-28 20:41:17.45", null, 2, 1, 1, 6)]
    [InlineData("real/zagreb-concrete/beton_ljeto2.dat", "2022-02-08 08:02:30.99", "2022-02-15 02:09:27.05", null, 2, 1, 1, 6)]
    [InlineData("real/zagreb-concrete/beton_prijelazno.dat", "2022-03-01 11:02:17.47", "2022-03-07 09:57:13.55", null, 2, 1, 1, 6)]
    public void A_file_previews_with_its_own_times_and_ranges(string file, string start, string end, string? firstUnit, int headerLines, int first, int stride, int count)
    {
        var path = SharedFiles.PathOf(file);
        var preview = Importer.Preview([new(file, File.ReadAllBytes(path))], new() { Start = Utc("2025-01-01") }, null, TestContext.Current.CancellationToken);

        // Uneven stamps are moved to a grid, by less than a step.
        Assert.InRange((preview.Start - Utc(start)).Duration().TotalSeconds, 0, 0.99 * preview.StepSeconds);
        Assert.InRange((preview.End - Utc(end)).Duration().TotalSeconds, 0, 0.99 * preview.StepSeconds);
        Assert.Equal((firstUnit, count), (preview.Columns[0].Unit, preview.Columns.Count));
        var rows = File.ReadLines(path).Skip(headerLines).Select(line => line.Split(',', ';', '\t')).ToList();
        foreach (var (index, column) in preview.Columns.Index())
        {
            var values = rows.Select(row => Number(row.ElementAtOrDefault(first + (stride * index)) ?? "")).ToList();
            Assert.Equal((column.Name, values.Min(), values.Max()), (column.Name, column.Min, column.Max));
        }
    }

    [Theory]
    [InlineData("1.csv", 0.6019881176)]
    [InlineData("3.csv", 2.2796326428)]
    [InlineData("5.csv", 2.6984646155)]
    public void A_greenTEG_file_gives_the_vendors_u_value_over_the_vendors_window(string file, double expected)
    {
        var path = SharedFiles.PathOf($"real/greenteg/{file}");
        var window = File.ReadLines(path).Select(line => line.Split(';')).Where(cells => cells is [_, _, _, _, _, "1", ..]).Select(cells => Utc(cells[0])).ToList();
        var record = Imports.Read(File.ReadAllBytes(path)).Record.Between(window[0], window[^1])!;

        var result = MethodRegistry.Standard.Find("iso-average")!.Estimate(new(record), new IsoAverageOptions { WholeDays = false }, new(Seed: 1)).Result;

        Assert.Equal(expected, result.UValue.Estimate, 0.001 * expected);
    }

    private static DateTimeOffset Utc(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);

    private static double? Number(string cell) =>
        double.TryParse(cell.Trim('"').Replace(" ", "", StringComparison.Ordinal), CultureInfo.InvariantCulture, out var value) && Math.Abs(value) is < 1e30 and not (6999 or 7999) ? value : null;
}
