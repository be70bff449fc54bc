using System.Globalization;
using Wallflux.Infrastructure.Importing;
using static Wallflux.Infrastructure.Tests.Importing.Imports;

namespace Wallflux.Infrastructure.Tests.Importing;

public sealed class TimeTests
{
    [Theory]
    [InlineData("04/03/2025 23:30", "05/03/2025 00:00")]
    [InlineData("03/04/2025 11:30 PM", "03/05/2025 12:00 AM")]
    [InlineData("3/4/25 11:30:00 p.m.", "3/5/25 12:00:00 a.m.")]
    [InlineData("25.03.04 23:30", "25.03.05 00:00")]
    [InlineData("04.03.25 23.30.00", "05.03.25 00.00.00")]
    [InlineData("2025-03-04 23:30", "2025-03-04 24:00")]
    [InlineData("2025-03-04 23:30", "2025-03-05")]
    [InlineData("04-Mar-25 23:30", "05-Mar-25 00:00")]
    [InlineData("Tue, March 4th, 2025 23:30", "Wed, March 5th, 2025 0:00")]
    [InlineData("Tue Mar  4 23:30:00 UTC 2025", "Wed Mar  5 00:00:00 UTC 2025")]
    [InlineData("4. März 2025 23:30", "5. März 2025 00:00")]
    [InlineData("23:30 04/03/2025", "00:00 05/03/2025")]
    [InlineData("2025-03-05T01:00:00.000+01:30", "2025-03-04T19:00:00:000-0500")]
    [InlineData("20250304T233000Z", "20250305T000000Z")]
    [InlineData("202503042330", "202503050000")]
    [InlineData("45720,97917", "45721")]
    [InlineData("1741131000", "1741132800")]
    [InlineData("1741131000000", "1741132800000")]
    public void Every_form_gives_the_same_half_hour(string first, string second)
    {
        var record = Read(Stamped([first, second])).Record;

        Assert.Equal((Utc("2025-03-04 23:30"), 1800.0, 2), (record.Start, record.StepSeconds, record.Count));
    }

    [Fact]
    public void Two_readings_of_the_dates_need_a_date_order()
    {
        var text = Stamped(["04/03/2025 10:00", "04/03/2025 10:10"]);

        Assert.Contains("dateOrder", Refused("ambiguousDateOrder", text).Message, StringComparison.Ordinal);
        Assert.Equal(Utc("2025-04-03 10:00"), Read(text, new() { DateOrder = DateOrder.Mdy }).Record.Start);
    }

    [Theory]
    [InlineData("2025-10-26", "Europe/Paris", "01:30 02:00 02:30 02:00 02:30 03:00", "2025-10-25 23:30", 1800)]
    [InlineData("2025-10-26", "Europe/Paris", "03:00 02:30 02:00 02:30 02:00 01:30", "2025-10-25 23:30", 1800)]
    [InlineData("2025-10-26", "Europe/Paris", "00:00 01:00 02:00 02:00 03:00 04:00", "2025-10-25 22:00", 3600)]
    [InlineData("2025-03-30", "Europe/Paris", "00:30 01:00 01:30 03:00 03:30 04:00", "2025-03-29 23:30", 1800)]
    [InlineData("2025-03-30", "UTC+1", "00:30 01:00 01:30 02:00 02:30 03:00", "2025-03-29 23:30", 1800)]
    [InlineData("2025-10-26", null, "01:30 02:00 02:30 02:00 02:30 03:00", "2025-10-26 01:30", 1800)]
    public void Time_runs_on_when_the_clocks_change(string day, string? zone, string clocks, string start, double step)
    {
        var imported = Read(Stamped(clocks.Split(' ').Select(clock => $"{day} {clock}")), new() { TimeZone = zone });

        Assert.Equal((Utc(start), step), (imported.Record.Start, imported.Record.StepSeconds));
        Assert.Equal(clocks.StartsWith("03", StringComparison.Ordinal) ? [6, 5, 4, 3, 2, 1] : [1, 2, 3, 4, 5, 6], imported.Values());
        Assert.Equal(zone is null, imported.Codes().Contains("clockChange"));
    }

    [Fact]
    public void A_time_that_the_zone_skips_is_refused() =>
        Refused("timeDoesNotExist", Stamped(["2025-03-30 01:30", "2025-03-30 02:30"]), new() { TimeZone = "Europe/Paris" });

    [Theory]
    [InlineData("Time, GMT+01:00", null, "09:00")]
    [InlineData("time (UTC)", "Europe/Paris", "10:00")]
    [InlineData("time (CET)", null, "09:00")]
    [InlineData("time (CET)", "Europe/Paris", "08:00")]
    public void The_heading_can_state_the_zone(string heading, string? zone, string start)
    {
        var text = Stamped(["2025-07-20 10:00", "2025-07-20 10:10"]).Replace("time", heading, StringComparison.Ordinal);

        Assert.Equal(Utc($"2025-07-20 {start}"), Read(text, new() { TimeZone = zone }).Record.Start);
    }

    [Theory]
    [InlineData("Europe/Paris", true)]
    [InlineData("-05:00", true)]
    [InlineData("+25:00", false)]
    [InlineData("Paris", false)]
    public void Zones_are_known_by_name_or_offset(string zone, bool known) => Assert.Equal(known, Importer.IsKnownTimeZone(zone));

    [Fact]
    public void Of_two_dated_columns_the_one_that_runs_is_the_time()
    {
        var text = "Export date;" + Stamped(Enumerable.Range(10, 6).Select(hour => $"2025-02-01 09:00;2025-01-20 {hour}:00"));

        Assert.Equal(Utc("2025-01-20 10:00"), Read(text).Record.Start);
    }

    [Fact]
    public void An_overlapping_download_is_merged()
    {
        var text = Timed("T_si,T_se,q_si", "20,4,1", "20,4,2", "20,4,3");

        var imported = Read(text + text);

        Assert.Equal([1, 2, 3], imported.Values());
        Assert.Contains("duplicateRows", imported.Codes());
    }

    [Fact]
    public void A_twelve_hour_clock_without_AM_and_PM_is_refused() =>
        Refused("conflictingTimes", Stamped(Enumerable.Range(0, 48).Select(hour => $"{new DateTime(2025, 1, 20).AddHours(hour):yyyy-MM-dd hh:mm}")));

    [Fact]
    public void Absent_rows_are_gaps() => Assert.Equal([1, 2, double.NaN, double.NaN, 3, 4], AtSeconds(0, 60, 240, 300).Values());

    [Fact]
    public void A_drifting_clock_changes_no_reading()
    {
        var imported = AtSeconds([.. Enumerable.Range(0, 1000).Select(row => Math.Round(row * 60.3))]);

        Assert.Equal(60.3, imported.Record.StepSeconds, 0.001);
        Assert.Equal(Enumerable.Range(1, 1000).Select(row => (double)row), imported.Values());
    }

    [Fact]
    public void A_change_of_step_averages_the_faster_part()
    {
        var imported = AtSeconds([0, .. Enumerable.Range(1, 100).Select(row => row * 60.0), .. Enumerable.Range(11, 20).Select(row => row * 600.0)]);

        Assert.Equal(600, imported.Record.StepSeconds);
        Assert.Equal([1, .. Enumerable.Range(0, 10).Select(block => (10 * block) + 6.5), .. Enumerable.Range(102, 20)], imported.Values(), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData(20, 100, 1)]
    [InlineData(1, 3, 60)]
    public void Uneven_steps_keep_the_mean_over_time_and_leave_no_gaps(int least, int most, int unit)
    {
        var random = new Random(7);
        var seconds = new double[2000];
        for (var row = 1; row < seconds.Length; row++)
            seconds[row] = seconds[row - 1] + (random.Next(least, most) * unit);
        var mean = Enumerable.Range(1, seconds.Length - 1).Sum(row => (row + 1) * (seconds[row] - seconds[row - 1])) / seconds[^1];

        Assert.Equal(1, AtSeconds(seconds).Values()[1..].Average() / mean, 0.001);
    }

    [Fact]
    public void An_event_row_between_readings_is_left_out()
    {
        var imported = Read(Timed("T_si,T_se,q_si,Event", "20,4,1,", "20,4,2,", "20,4,3,") + "2025-01-20 00:13:07,,,,Logged\n");

        Assert.Equal([1, 2, 3], imported.Values());
        Assert.Contains("emptyRows", imported.Codes());
    }

    private static ImportedRecord AtSeconds(params double[] seconds) => Read(Stamped(seconds.Select(second => $"{new DateTime(2025, 1, 20).AddSeconds(second):s}")));

    private static DateTimeOffset Utc(string time) => DateTimeOffset.Parse(time + "Z", CultureInfo.InvariantCulture);
}
