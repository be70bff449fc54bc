using Wallflux.Infrastructure.Importing;
using Wallflux.Tests.Support;
using static Wallflux.Infrastructure.Tests.Importing.Imports;

namespace Wallflux.Infrastructure.Tests.Importing;

public class LongTableTests
{
    internal const string Influx = """
        #group,false,false,false,false,true,true
        #datatype,string,long,dateTime:RFC3339,double,string,string
        #default,_result,,,,,
        ,result,table,_time,_value,_field,_measurement
        ,,0,2025-01-20T10:00:00Z,20,T_si,wall
        ,,0,2025-01-20T10:10:00Z,21,T_si,wall
        ,,1,2025-01-20T10:00:00Z,4,T_se,wall
        ,,1,2025-01-20T10:10:00Z,5,T_se,wall

        #datatype,string,long,string,string,dateTime:RFC3339,double
        ,result,table,_field,_measurement,_time,_value
        ,,2,q_si,wall,2025-01-20T10:00:00Z,12.5
        ,,2,q_si,wall,2025-01-20T10:10:00Z,13.5

        """;

    private static readonly DateTime Start = new(2025, 1, 20);
    private static readonly string[] Sensors = ["T_si", "T_se", "q_si"];

    /// <summary>The flux is 30 for one minute in ten and otherwise 10, so its mean over time is 12 and over rows 20.</summary>
    internal static string HomeAssistant() => "entity_id,state,last_changed\n"
        + $"sensor.t_si,20,{Start:s}.000Z\nsensor.t_se,4,{Start:s}.000Z\nsensor.t_se,unavailable,{Start.AddHours(5):s}.000Z\nsensor.t_se,6,{Start.AddHours(6):s}.000Z\nswitch.heater,on,{Start:s}.000Z\n"
        + string.Concat(Enumerable.Range(0, 121).Select(row => $"sensor.q_si,{(row % 2 == 0 ? 30 : 10)},{Start.AddMinutes((row / 2 * 10) + (row % 2)):s}.000Z\n"));

    [Fact]
    public void A_state_holds_until_the_next_or_until_it_is_unavailable()
    {
        var imported = Read(HomeAssistant(), Mapping((Flux, new("sensor.q_si")), (Inside, new("sensor.t_si")), (Outside, new("sensor.t_se"))));

        Assert.Equal(12, imported.Values().Average(), 0.1);
        Assert.All(imported.Values(Inside), value => Assert.Equal(20, value));
        Assert.Equal(3600, imported.Values(Outside).Count(double.IsNaN) * imported.Record.StepSeconds, imported.Record.StepSeconds);
        Assert.Equal(6, imported.Values(Outside)[^1]);
        Assert.Contains("seriesSkipped", imported.Codes());
    }

    [Fact]
    public void Each_InfluxDB_table_may_have_its_own_header()
    {
        var imported = Read(Influx);

        Assert.Equal("influxDb", imported.Format);
        Assert.Equal([12.5, 13.5], imported.Values());
        Assert.Equal([4, 5], imported.Values(Outside));
    }

    [Fact]
    public void The_shared_InfluxDB_export_previews()
    {
        var file = new UploadedFile("query.csv", File.ReadAllBytes(SharedFiles.PathOf("formats/influxdb/query.csv")));

        var preview = Importer.Preview([file], new(), null, TestContext.Current.CancellationToken);

        Assert.Equal("influxDb", preview.Format);
        Assert.Equal(new DateTime(2024, 11, 1), preview.Start.Date);
    }

    [Fact]
    public void Shared_stamps_keep_their_readings_units_zone_and_gaps()
    {
        int[] steps = [0, 1, 2, 3, 6, 7, 8];
        var text = "Datum;Sensor;Wert;Einheit\n" + string.Concat(steps.Select(step => $"{Start.AddMinutes(10 * step):dd.MM.yyyy HH:mm}")
            .Select((time, row) => $"{time};T_si;68;°F\n{time};T_se;4,5;°C\n{time};q_si;{row * row},5;W/m2\n"));

        var imported = Read(text, new() { TimeZone = "Europe/Berlin" });

        Assert.Equal(Start.AddHours(-1), imported.Record.Start.UtcDateTime);
        Assert.Equal([0.5, 1.5, 4.5, 9.5, double.NaN, double.NaN, 16.5, 25.5, 36.5], imported.Values());
        Assert.Equal(20, imported.Values(Inside)[0], 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Series_at_random_times_follow_their_signal_without_gaps(int seed)
    {
        static double Signal(DateTime time) => 15 + (5 * Math.Sin((time - Start).TotalDays * Math.Tau));
        var random = new Random(seed);
        var lines = new List<string> { "time,name,value" };
        foreach (var (index, name) in Sensors.Index())
        {
            for (var time = Start; time < Start.AddDays(3); time = time.AddSeconds(Math.Ceiling(-60 * (index + 1) * Math.Log(1 - random.NextDouble()))))
                lines.Add($"{time:s},{name},{Signal(time):F4}");
        }

        var imported = Read(string.Join('\n', lines) + "\n");

        var margin = (int)(1800 / imported.Record.StepSeconds);
        foreach (var role in new[] { Flux, Inside, Outside })
            Assert.All(imported.Values(role).Index().SkipLast(margin).Skip(1), sample => Assert.Equal(Signal(imported.Record.TimeAt(sample.Index).UtcDateTime), sample.Item, 0.02));
    }

    [Fact]
    public void A_wide_table_with_a_name_column_stays_wide() =>
        Assert.Equal("delimited", Read(Timed("name,T_si,T_se,q_si", "north,20.5,4.5,1", "north,20.5,4.5,2")).Format);

    [Fact]
    public void Two_sensors_under_one_name_are_refused() =>
        Refused("conflictingTimes", "time,name,value\n" + string.Concat(Enumerable.Range(0, 20).Select(row => $"{Start.AddHours(row / 2):s},T,{row}\n")));
}
