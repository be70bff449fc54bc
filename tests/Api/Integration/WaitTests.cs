using System.Net.Http.Headers;
using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;
using Wallflux.Api.Waiting;
using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests.Integration;

public sealed class WaitTests(TestPostgres postgres)
{
    private const string Average = """{ "method": "iso-average" }""";

    [Theory]
    [InlineData("wait=5", 5)]
    [InlineData("respond-async, Wait = \"7\"; x, wait=9", 7)]
    [InlineData("wait=99999999999999999999", WaitMiddleware.MostSeconds)]
    [InlineData("wait=-1", null)]
    [InlineData("await=3", null)]
    public void The_first_wait_is_read_and_bounded(string prefer, int? seconds) => Assert.Equal(seconds, WaitMiddleware.SecondsAsked(prefer));

    [Fact]
    public async Task Waits_and_events_follow_a_worker_in_another_process()
    {
        const int connections = 4;
        var (database, cancellation) = (await postgres.CreateDatabaseAsync(), TestContext.Current.CancellationToken);
        await using var front = ServiceProcess.On($"{database};Maximum Pool Size={connections}", "--Wallflux:Role=api");
        var api = await front.ConnectAsync();
        var (patient, campaign) = (api.WithHeader("Prefer", "wait=100"), await api.UploadAsync(Exports.Whole(to: 400)));

        var early = (await api.WithHeader("Prefer", "wait=1").PostAsync($"{campaign}/estimations", Average)).Expect(202);
        Assert.Equal(("queued", "wait=1"), (early.Json.Text("state"), early.Headers["Preference-Applied"]));

        // More waiters than connections: if each held one, the plain read would starve.
        var waiters = Enumerable.Range(0, 3 * connections).Select(i => patient.GetAsync(i % 2 == 0 ? early.Location! : $"{campaign}/results")).ToList();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new((await front.PrintedAsync(@"http://127\.0\.0\.1:\d+")).Value) };
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", ServiceProcess.Key);
        await using var stream = await http.GetStreamAsync($"{early.Location}/events", cancellation);
        Assert.Equal("queued", (await api.GetAsync(early.Location!)).Text("state"));

        await using var worker = ServiceProcess.On(database, "--Wallflux:Role=worker");
        var events = await SseParser.Create(stream).EnumerateAsync(cancellation).Select(item => (item.EventType, JsonNode.Parse(item.Data)!.Text("state"))).ToListAsync(cancellation);
        Assert.Equal((("progress", "queued"), ("done", "succeeded")), (events[0], events[^1]));
        Assert.All(await Task.WhenAll(waiters), reply => Assert.Equal("succeeded", reply.Text("state")));

        var started = (await patient.PostAsync($"{campaign}/estimations", """{ "method": "iso-average", "options": { "wholeDays": false } }""")).Expect(202);
        Assert.Equal(Exports.Resistance(400), started.Json.Number("result.rValue.estimate"), 1e-6);
        var appended = (await patient.PostFilesAsync($"{campaign}/measurements", "{}", ("later.csv", Exports.Whole(from: 400)))).Expect(201);
        Assert.Equal("succeeded", appended.Json.Text("results.state"));
        var all = (await patient.PostAsync($"{campaign}/estimations/all", """{ "to": "2025-01-20T03:00" }""")).Expect(202);
        Assert.All(all.Json.Items("estimations"), estimation => Assert.NotNull(estimation["finishedAt"]));

        // A retry may wait where the first try did not.
        var first = await api.WithHeader("Idempotency-Key", "one").UploadAsync(spec: "{}");
        var retry = (await patient.WithHeader("Idempotency-Key", "one").TryUploadAsync(ApiClient.Sample, "{}")).Expect(201);
        Assert.Equal((first, "succeeded"), (retry.Location, retry.Json.Text("results.state")));
        (await patient.SendAsync("GET", $"/v1/campaigns/{Guid.NewGuid()}/results")).ExpectProblem(404, "campaignNotFound");
    }
}
