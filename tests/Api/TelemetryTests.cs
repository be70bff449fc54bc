using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;
using Wallflux.Api.Tests.Integration;
using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests;

public sealed class TelemetryTests(TestPostgres postgres)
{
    [Fact]
    public async Task Jobs_reach_the_collector_and_the_json_log_with_their_ids_and_no_key()
    {
        await using var collector = await Receiver.StartAsync();
        await using var service = ServiceProcess.On(
            await postgres.CreateDatabaseAsync(), "--Wallflux:Logs:Format=json", $"--OTEL_EXPORTER_OTLP_ENDPOINT={collector.Url}",
            "--OTEL_EXPORTER_OTLP_PROTOCOL=http/protobuf", "--OTEL_METRIC_EXPORT_INTERVAL=300", "--OTEL_BSP_SCHEDULE_DELAY=100", "--OTEL_BLRP_SCHEDULE_DELAY=100");
        var api = await service.ConnectAsync();
        var campaign = await api.UploadAsync();
        await api.EstimateAsync(campaign, """{ "method": "iso-average" }""");
        var failed = await api.FinishedAsync(await api.StartAsync(campaign, """{ "method": "adjoint" }"""));
        var (campaignId, id, code) = (failed.Text("campaignId")!, failed.Text("id")!, failed.Text("error.code")!);

        var line = JsonNode.Parse((await service.PrintedAsync($@"(?m)^\{{.*Estimation {id}.*\}}$")).Value)!;

        Assert.Equal((campaignId, id, "failed", code), (line.Text("State.CampaignId"), line.Text("State.EstimationId"), line.Text("State.Outcome"), line.Text("State.ErrorCode")));
        await ReceivedAsync(collector, "/v1/traces", "estimate iso-average", "estimate adjoint", "POST /v1/campaigns", campaignId, id);
        await ReceivedAsync(collector, "/v1/metrics", "wallflux.queue.depth", "wallflux.queue.age", "wallflux.estimation.duration", "iso-average", "wallflux.estimation.failures", code);
        await ReceivedAsync(collector, "/v1/logs", campaignId, id);
        Assert.All(collector.Requests.Select(request => request.Body).Append(service.Output), text => Assert.DoesNotContain(ServiceProcess.Key, text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Wallflux:Logs:Format", "text or json")]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "http or https")]
    [InlineData("OTEL_EXPORTER_OTLP_PROTOCOL", "grpc or http/protobuf")]
    public void A_bad_setting_is_refused_with_its_cure(string key, string cure) => Assert.Contains(
        cure, Assert.Throws<Hosting.StartupException>(() => Telemetry.TelemetrySettings.Read(name => name == key ? "collector:4317" : null)).Message, StringComparison.Ordinal);

    [Fact]
    public void Nothing_is_exported_without_an_endpoint() => Assert.False(Telemetry.TelemetrySettings.Read(_ => null).Exports);

    // Protocol buffers hold their strings as they are, so the bodies can be searched.
    private static Task<string> ReceivedAsync(Receiver collector, string path, params string[] expected) => Eventually.GetAsync(
        () => Task.FromResult(string.Join(", ", expected.Where(text => !collector.Requests.Any(request => request.Path == path && request.Body.Contains(text, StringComparison.Ordinal))))),
        missing => missing.Length == 0);
}
