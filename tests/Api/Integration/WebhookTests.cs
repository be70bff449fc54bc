using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;
using Wallflux.Infrastructure.Webhooks;
using Wallflux.Tests.Support;
using Wallflux.Workers.Webhooks;

namespace Wallflux.Api.Tests.Integration;

public sealed class WebhookTests(TestPostgres postgres)
{
    private const string Average = """{ "method": "iso-average" }""";

    [Fact]
    public void The_signature_matches_the_example_of_Standard_Webhooks() => Assert.Equal(
        "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
        WebhookSender.Sign(Convert.FromBase64String("MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw"), "msg_p5jXN8AQM9LWM0D4loKWxJek", "1614265330", """{"test": 2432232314}"""));

    [Theory]
    [InlineData(false, "0.0.0.0 10.0.0.1 100.64.0.1 127.8.8.8 169.254.1.1 172.16.0.0 172.31.255.255 192.168.0.1 198.19.0.1 224.0.0.1 255.255.255.255")]
    [InlineData(false, ":: ::1 fe80::1%2 fd00::1 ff02::1 ::ffff:127.0.0.1 ::ffff:10.0.0.1 ::10.0.0.1 64:ff9b::a00:1 64:ff9b:1::1 2002:a00:1:: 2001::1")]
    [InlineData(true, "11.0.0.0 172.15.255.255 172.32.0.0 100.128.0.0 223.255.255.255 ::ffff:11.0.0.0 64:ff9b::b00:1 2a00::1")]
    [InlineData(true, "10.20.3.4 ::ffff:10.20.3.4")]
    public void Only_public_addresses_and_allowed_networks_pass(bool passes, string addresses) =>
        Assert.All(addresses.Split(' '), address => Assert.Equal(passes, new TargetRule([IPNetwork.Parse("10.20.0.0/16")]).Allows(IPAddress.Parse(address))));

    [Fact]
    public async Task A_refused_target_hears_nothing()
    {
        await using var receiver = await Receiver.StartAsync();
        using var sender = new WebhookSender(new([]), TimeProvider.System);
        var webhook = new Webhook { Id = default, TenantId = default, Url = receiver.Url, Events = [], Secret = [1], CreatedAt = default };
        var delivery = new WebhookDelivery { Id = default, WebhookId = default, Webhook = webhook, EstimationId = default, Payload = "{}", NextAttemptAt = null, CreatedAt = default };

        Assert.Contains("not public", (await sender.SendAsync(delivery, TestContext.Current.CancellationToken)).Error, StringComparison.Ordinal);
        Assert.Empty(receiver.Requests);
    }

    [Fact]
    public void Pauses_grow_and_then_end()
    {
        var pauses = Enumerable.Range(1, 10).Select(count => DeliveryJob.PauseAfter([.. Enumerable.Repeat(new DeliveryAttempt(default, 500, "refused"), count)])).ToList();

        Assert.All(pauses[..8].Zip(pauses[1..]), pair => Assert.True(pair.First < pair.Second));
        Assert.Null(pauses[9]);
        Assert.Null(DeliveryJob.PauseAfter([new(default, 410, "gone")]));
    }

    [Fact]
    public async Task Each_final_state_is_delivered_signed_and_retried_without_following_redirects()
    {
        await using var receiver = await Receiver.StartAsync();
        var database = await postgres.CreateDatabaseAsync();
        await using var front = ServiceProcess.On(database, "--Wallflux:Role=api");
        var api = await front.ConnectAsync();
        var (webhook, secret) = await RegisterAsync(api, database, receiver.Url);
        var campaign = await api.UploadAsync(Exports.Whole(), """{ "externalReference": "job-7", "estimate": false }""");

        // The event waits in the database while no worker runs.
        var cancelled = await api.StartAsync(campaign, Average);
        (await api.PostAsync($"{cancelled}/cancel", "")).Expect(200);
        (await api.PostAsync($"{cancelled}/cancel", "")).Expect(200);
        receiver.Statuses.Enqueue(307);
        await using var worker = ServiceProcess.On(database, "--Wallflux:Role=worker", "--Wallflux:Webhooks:AllowedNetworks=127.0.0.1/32");
        await DeliveredAsync(api, webhook, 1);
        var failures = (await api.PostAsync("/v1/webhooks", $$"""{ "url": "{{receiver.Url}}/failures", "events": ["estimation.failed"] }""")).Expect(201).Location!;
        var (_, result) = await api.EstimateAsync(campaign, Average);
        await api.FinishedAsync(await api.StartAsync(campaign, """{ "method": "quadrupole" }"""));
        var log = await DeliveredAsync(api, webhook, 3);

        Assert.Equal(["estimation.failed", "estimation.succeeded", "estimation.cancelled"], log.Items("items").Select(item => item.Text("payload.type")));
        Assert.Equal("estimation.failed", (await DeliveredAsync(api, failures, 1)).Text("items.0.payload.type"));
        Assert.Equal([307.0, 204], log.Items("items.2.attempts").Select(attempt => attempt.Number("status")));
        Assert.Equal((result.Number("uValue.estimate"), "job-7"), (log.Number("items.1.payload.data.result.uValue.estimate"), log.Text("items.1.payload.data.externalReference")));
        var heard = receiver.Requests.Where(request => request.Path != "/failures").ToList();
        Assert.Equal((4, 3), (heard.Count, heard.DistinctBy(request => request.Headers["webhook-id"]).Count()));
        foreach (var (_, headers, body) in heard)
        {
            var signed = Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}.{body}");
            Assert.Equal($"v1,{Convert.ToBase64String(HMACSHA256.HashData(Convert.FromBase64String(secret["whsec_".Length..]), signed))}", headers["webhook-signature"]);
        }

        (await api.SendAsync("DELETE", webhook)).Expect(204);
        (await api.SendAsync("GET", $"{webhook}/deliveries")).ExpectProblem(404, "webhookNotFound");
    }

    private static async Task<(string Path, string Secret)> RegisterAsync(ApiClient api, string database, string url)
    {
        (await api.PostAsync("/v1/webhooks", """{ "url": "/relative" }""")).ExpectProblem(422, "invalidRequest", "url");
        (await api.PostAsync("/v1/webhooks", $$"""{ "url": "{{url}}", "events": ["done"] }""")).ExpectProblem(422, "invalidRequest", "events");
        Task<Reply> PostAsync() => api.WithHeader("Idempotency-Key", "hook").PostAsync("/v1/webhooks", $$"""{ "url": "{{url}}" }""");
        var created = (await PostAsync()).Expect(201);

        Assert.Equal(created.Text, (await PostAsync()).Text);
        Assert.Equal(0, await Sql.RunAsync(database, "SELECT position('whsec_'::bytea IN body) FROM remembered_replies"));
        Assert.Null(Assert.Single((await api.GetAsync("/v1/webhooks")).Items("items"))["secret"]);
        return (created.Location!, created.Json.Text("secret")!);
    }

    private static Task<JsonNode> DeliveredAsync(ApiClient api, string webhook, int count) =>
        Eventually.GetAsync(() => api.GetAsync($"{webhook}/deliveries"), log => log.Items("items").Count(item => item.Text("state") == "delivered") == count);
}
