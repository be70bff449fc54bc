using System.Globalization;
using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class EstimationTests(SharedService service)
{
    private const string Average = """{ "method": "iso-average" }""";

    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task One_request_runs_every_method_that_suits_and_the_rest_say_what_they_lack()
    {
        var campaign = await api.UploadAsync();

        var queued = (await api.SendAsync("POST", $"{campaign}/estimations/all")).Expect(202).Json;

        var comparison = (await api.FinishedAsync($"{campaign}/results"))["comparison"]!;
        var ran = queued.Items("estimations").Select(run => run.Text("method")).ToArray();
        Assert.Equal(ran, comparison.Items("methods").Select(method => method.Text("method")));
        Assert.Equal(Domain.Methods.MethodRegistry.Standard.All.Count, ran.Length + queued.Items("unsuited").Count());
        Assert.Contains("heatedPatch", queued.Items("unsuited").Single(method => method.Text("method") == "multi-fidelity").Text("detail"), StringComparison.Ordinal);
        Assert.True((bool)comparison.Items("methods").Single(method => method.Text("method") == "lumped")["agrees"]!);
    }

    [Fact]
    public async Task Methods_whose_intervals_do_not_meet_are_flagged()
    {
        // The plate reads double in the second half.
        var rows = ApiClient.Sample.Split('\n').Select((line, i) => i > 216 && line.Split(',') is [var time, var flux, var inside, var outside]
            ? $"{time},{2 * double.Parse(flux, CultureInfo.InvariantCulture):0.000},{inside},{outside}"
            : line);
        var campaign = await api.UploadAsync(string.Join('\n', rows));
        await api.EstimateAsync(campaign, """{ "method": "layered", "seed": 1, "to": "2026-01-13T11:00:00Z" }""");
        await api.EstimateAsync(campaign, """{ "method": "lumped", "from": "2026-01-13T13:00:00Z", "options": { "noise": "published", "inference": "map" } }""");

        var comparison = (await api.GetAsync($"{campaign}/results"))["comparison"]!;
        Assert.True((bool)comparison["disagreement"]!);
        Assert.Equal("methodsDisagree", Assert.Single(comparison.Items("warnings")).Text("code"));
    }

    [Theory]
    [InlineData("{}", "method")]
    [InlineData("""{ "method": "guess" }""", "iso-average")]
    [InlineData("""{ "method": "lumped", "masses": 2 }""", "masses is not a known field")]
    [InlineData("""{ "method": "lumped", "seed": 9007199254740992 }""", "seed")]
    [InlineData("""{ "method": "lumped", "from": "yesterday" }""", "from")]
    [InlineData("""{ "method": "lumped", "to": "2025-02-30T00:00:00Z" }""", "to must")]
    [InlineData("""{ "method": "lumped", "options": 2 }""", "options must be an object")]
    [InlineData("""{ "method": "lumped", "options": { "mases": 2 } }""", "options.mases")]
    [InlineData("""{ "method": "lumped", "options": { "masses": 3 } }""", "options.masses must lie from 1 to 2")]
    [InlineData("""{ "method": "lumped", "options": { "masses": 1.5 } }""", "options.masses")]
    [InlineData("""{ "method": "lumped", "options": { "noise": 1 } }""", "\"published\"")]
    [InlineData("""{ "method": "lumped", "options": { "noise": "\ud800" } }""", "options holds")]
    [InlineData("""{ "method": "lumped", "options": { "\ud800": 1 } }""", "options")]
    public async Task A_bad_request_is_refused_by_field_and_queues_nothing(string request, string inDetail)
    {
        var campaign = await api.UploadAsync();
        var before = await Sql.RowsAsync(service.Database);

        (await api.PostAsync($"{campaign}/estimations", request)).ExpectProblem(422, "invalidRequest", inDetail);
        Assert.Equal(before, await Sql.RowsAsync(service.Database));
    }

    [Theory]
    [InlineData(null, "00:00", "2025-01-10T00:00:00+00:00")]
    [InlineData("Europe/Paris", "00:00:00", "2025-01-09T23:00:00+00:00")]
    [InlineData("Europe/Paris", "00:00:00-02:00", "2025-01-10T02:00:00+00:00")]
    public async Task Times_without_an_offset_are_read_in_the_campaigns_zone(string? zone, string time, string expected)
    {
        const string file = "time,interiorHeatFlux,interiorSurfaceTemperature,exteriorSurfaceTemperature\n" +
            "2025-01-10 00:00:00,20,18,5\n2025-01-10 01:00:00,21,18,4\n2025-01-10 02:00:00,22,17,4\n2025-01-10 03:00:00,21,17,3\n";
        var spec = new JsonObject { ["estimate"] = false, ["timeZone"] = zone, ["protocol"] = new JsonObject { ["heatingStart"] = $"2025-01-10T{time}" } };
        var campaign = await api.UploadAsync(file, spec.ToJsonString());

        var estimation = await api.FinishedAsync(await api.StartAsync(campaign, $$"""{ "method": "iso-average", "from": "2025-01-10T{{time}}" }"""));

        Assert.Equal(expected, estimation.Text("from"));
        Assert.Equal(DateTimeOffset.Parse(expected, CultureInfo.InvariantCulture), (DateTimeOffset)(await api.GetAsync(campaign))["spec"]!["protocol"]!["heatingStart"]!);
    }

    [Fact]
    public async Task A_window_limits_the_data_and_an_empty_one_is_refused()
    {
        var campaign = await api.UploadAsync();
        var start = (await api.GetAsync(campaign)).Text("start");

        var estimation = await api.StartAsync(campaign, $$"""{ "method": "lumped", "to": "{{start}}" }""");

        var failed = await api.FinishedAsync(estimation);
        Assert.Equal(("failed", "recordTooShort", null), (failed.Text("state"), failed.Text("error.code"), failed["result"]));
        (await api.SendAsync("GET", $"{estimation}/draws")).ExpectProblem(409, "noResult");
        (await api.PostAsync($"{campaign}/estimations", """{ "method": "lumped", "to": "1999-01-01T00:00:00Z" }""")).ExpectProblem(422, "emptyWindow");
    }

    [Fact]
    public async Task The_summary_is_the_latest_run_of_the_best_ranked_method()
    {
        const string map = """{ "method": "lumped", "options": { "masses": 1, "inference": "map" } }""";
        var campaign = await api.UploadAsync();
        var empty = await api.GetAsync($"{campaign}/results");
        await api.EstimateAsync(campaign, map);
        var (latest, result) = await api.EstimateAsync(campaign, map);
        await api.EstimateAsync(campaign, Average);

        var results = await api.GetAsync($"{campaign}/results");

        Assert.Equal(("none", null), (empty.Text("state"), empty["summary"]));
        Assert.Equal("succeeded", results.Text("state"));
        Assert.EndsWith(results.Text("summaryEstimationId")!, latest, StringComparison.Ordinal);
        Assert.Equal(result.ToJsonString(), results["summary"]!.ToJsonString());
        (await api.SendAsync("GET", $"{latest}/draws")).ExpectProblem(404, "noDraws");
    }

    [Fact]
    public async Task Draws_and_fit_hold_the_same_numbers_as_json_and_as_csv()
    {
        var estimation = await api.StartAsync(await api.UploadAsync(), """{ "method": "lumped", "options": { "masses": 1, "draws": 400 } }""");
        var events = (await api.SendAsync("GET", $"{estimation}/events")).Expect(200);
        static IEnumerable<double> Column(string csv, int index) =>
            csv.TrimEnd().Split('\n').Skip(1).Select(line => double.Parse(line.Split(',')[index], CultureInfo.InvariantCulture));

        var (draws, drawsCsv) = (await api.GetAsync($"{estimation}/draws"), await api.GetCsvAsync($"{estimation}/draws"));
        var (fit, fitCsv) = (await api.GetAsync($"{estimation}/fit"), await api.GetCsvAsync($"{estimation}/fit"));

        Assert.Equal("text/event-stream", events.MediaType);
        Assert.Matches("event: done\ndata: .*\"state\":\"succeeded\".*\n\n$", events.Text);
        Assert.StartsWith("chain,draw,rValue,R1,", drawsCsv, StringComparison.Ordinal);
        Assert.Equal(400, Column(drawsCsv, 2).Count());
        Assert.Equal(draws.Number("chains") - 1, Column(drawsCsv, 0).Last());
        Assert.Equal(draws.Items("columns.0.values").Select(value => (double)value), Column(drawsCsv, 2));
        Assert.StartsWith("time,interiorHeatFluxMeasured,interiorHeatFluxModelled", fitCsv, StringComparison.Ordinal);
        Assert.Equal(fit.Items("channels.0.modelled").Select(value => (double)value), Column(fitCsv, 2));
    }

    [Fact]
    public async Task Cancel_spares_a_finished_estimation()
    {
        var (finished, result) = await api.EstimateAsync(await api.UploadAsync(), Average);

        var estimation = (await api.PostAsync($"{finished}/cancel", "")).Expect(200).Json;

        Assert.Equal(("succeeded", result.ToJsonString()), (estimation.Text("state"), estimation["result"]!.ToJsonString()));
    }

    [Fact]
    public async Task A_fault_in_a_job_ends_as_an_internal_error()
    {
        var campaign = await api.UploadAsync();
        await Sql.RunAsync(service.Database, $"UPDATE campaign_records SET samples = '\\x00' WHERE campaign_id = {Sql.IdIn(campaign)}");

        var estimation = await api.FinishedAsync(await api.StartAsync(campaign, Average));

        Assert.Equal(("failed", "internalError"), (estimation.Text("state"), estimation.Text("error.code")));
    }
}
