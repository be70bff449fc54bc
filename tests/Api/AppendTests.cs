using System.Text;
using Wallflux.Api.Tests.Harness;
using static Wallflux.Api.Tests.Harness.Exports;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class AppendTests(SharedService service)
{
    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task An_append_is_a_new_version_and_earlier_results_keep_theirs()
    {
        var campaign = await api.UploadAsync(Whole(0, 432));
        await api.AverageResistanceAsync(campaign);

        var reply = (await AppendAsync(campaign, Whole(400))).Expect(201);
        await api.AverageResistanceAsync(campaign);

        var results = await api.GetAsync($"{campaign}/results");
        Assert.Equal((2, Rows), (reply.Json.Number("dataVersion"), reply.Json.Number("rows")));
        Assert.Equal([1, 2], results.Items("estimations").Select(run => run.Number("dataVersion")));
        Assert.Equal(Resistance(432), results.Number("estimations.0.result.rValue.estimate"), 9);
        Assert.Equal(Resistance(), results.Number("summary.rValue.estimate"), 9);
        Assert.Equal(432, (await api.GetAsync($"{campaign}/series?dataVersion=1")).Items("channels.0.values").Count());
    }

    [Fact]
    public async Task An_append_queues_the_defaults_when_asked()
    {
        var campaign = await api.UploadAsync(Whole(0, 300));

        (await AppendAsync(campaign, Whole(300), """{ "estimate": true }""")).Expect(201);

        Assert.Contains((await api.GetAsync($"{campaign}/results")).Items("estimations"), run => run.Text("method") == "iso-average" && run.Number("dataVersion") == 2);
        (await api.SendAsync("DELETE", campaign)).Expect(204);
    }

    [Fact]
    public async Task Later_files_may_have_other_headings_units_and_clocks()
    {
        var campaign = await api.UploadAsync(Whole(0, 200));

        (await AppendAsync(campaign, Write(190, 400, [Inside, Outside, ("Heat flux", Flux.Value)]))).Expect(201);
        (await AppendAsync(
            campaign,
            Write(390, Rows, [Inside, Outside, ("CH1", row => -Flux.Value(row))], clockAhead: 3600),
            """{ "timeZone": "+01:00", "channels": { "interiorHeatFlux": { "column": "CH1", "scale": -1 } } }""")).Expect(201);

        Assert.Equal(Resistance(), await api.AverageResistanceAsync(campaign), 9);
    }

    [Fact]
    public async Task A_download_of_one_day_takes_the_date_order_that_continues_the_campaign()
    {
        static string Day(string date) => Whole(0, 144).Replace("2025-01-20T", $"{date} ", StringComparison.Ordinal);
        var campaign = await api.UploadAsync(Day("2025-02-03"));

        var reply = (await AppendAsync(campaign, Day("04/02/2025"))).Expect(201);

        Assert.Equal((288, "2025-02-04T23:50:00+00:00"), (reply.Json.Number("rows"), reply.Json.Text("end")));
    }

    [Fact]
    public async Task Appends_at_the_same_time_are_all_kept()
    {
        var campaign = await api.UploadAsync(Whole(0, 96));

        var replies = await Task.WhenAll(Enumerable.Range(1, 5).Select(part => AppendAsync(campaign, Whole(96 * part, 96 * (part + 1)))));

        Assert.All(replies, reply => reply.Expect(201));
        Assert.Equal([1, 2, 3, 4, 5, 6], (await api.GetAsync(campaign)).Items("files").Select(file => file.Number("dataVersion")));
        Assert.Equal(Resistance(), await api.AverageResistanceAsync(campaign), 9);
    }

    [Fact]
    public async Task A_refused_append_stores_nothing()
    {
        var campaign = await api.UploadAsync(Whole());
        var before = (await api.GetAsync(campaign)).ToJsonString();

        (await AppendAsync(campaign, Write(0, Rows, [("CH1", Flux.Value)]))).ExpectProblem(422, "fileUnused", "CH1");
        (await AppendAsync(campaign, Write(0, Rows, [Inside, Outside, ("q_si", row => 2 * Flux.Value(row))]))).ExpectProblem(422, "differentReadings", "file 2");
        (await AppendAsync(campaign, Whole(), """{ "wall": { "thickness": 0.3 } }""")).ExpectProblem(422, "invalidRequest", "spec.wall");

        Assert.Equal(before, (await api.GetAsync(campaign)).ToJsonString());
    }

    [Fact]
    public async Task A_file_comes_back_byte_for_byte_as_an_attachment_of_its_own_campaign()
    {
        var (name, text) = ("<b>Süd; 1.html", $"\uFEFF{Whole().ReplaceLineEndings("\r\n")}");
        var created = (await api.PostFilesAsync("/v1/campaigns", ApiClient.NoDefaults, (name, text))).Expect(201);
        var file = $"files/{created.Json.Text("files.0.id")}";

        using var response = await api.DownloadAsync($"{created.Location}/{file}");

        var headers = response.Content.Headers;
        Assert.Equal(Encoding.UTF8.GetBytes(text), await response.Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken));
        Assert.Equal(("application/octet-stream", "attachment", name), (headers.ContentType?.MediaType, headers.ContentDisposition?.DispositionType, headers.ContentDisposition?.FileNameStar));
        (await api.SendAsync("GET", $"{await api.UploadAsync()}/{file}")).ExpectProblem(404, "fileNotFound");
    }

    [Fact]
    public async Task The_series_is_the_imported_record_and_thinning_keeps_its_means()
    {
        var series = $"{await api.UploadAsync(Whole())}/series";

        var thinned = await api.GetAsync($"{series}?maxPoints=96");

        Assert.Equal(("interiorHeatFlux", 3600, 96), (thinned.Text("channels.0.role"), thinned.Number("stepSeconds"), thinned.Items("channels.0.values").Count()));
        Assert.Equal(Enumerable.Range(6, 6).Average(Flux.Value), thinned.Number("channels.0.values.1"), 9);
        Assert.StartsWith(
            "time,interiorHeatFlux,interiorSurfaceTemperature,exteriorSurfaceTemperature\n2025-01-20T00:00:00Z,35,19,4\n", await api.GetCsvAsync(series), StringComparison.Ordinal);
        (await api.SendAsync("GET", $"{series}?maxPoints=0")).ExpectProblem(422, "invalidRequest", "maxPoints");
        (await api.SendAsync("GET", $"{series}?dataVersion=2")).ExpectProblem(404, "dataVersionNotFound");
    }

    private Task<Reply> AppendAsync(string campaign, string file, string spec = "{}") => api.PostFilesAsync($"{campaign}/measurements", spec, ("export.csv", file));
}
