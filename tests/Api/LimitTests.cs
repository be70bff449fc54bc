using System.Net;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Wallflux.Api.Admin;
using Wallflux.Api.Hosting;
using Wallflux.Api.Limits;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class LimitTests(SharedService service)
{
    private const string Average = """{ "method": "iso-average" }""";

    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task A_tenant_over_its_rate_is_told_when_to_retry_and_holds_up_no_other()
    {
        var (tenant, path) = await api.NewTenantAsync("""{ "requestsPerSecond": 1 }""");

        using var refused = await Eventually.GetAsync(() => tenant.DownloadAsync("/v1/keys"), reply => !reply.IsSuccessStatusCode);
        Assert.Equal((HttpStatusCode.TooManyRequests, TimeSpan.FromSeconds(1)), (refused.StatusCode, refused.Headers.RetryAfter?.Delta));
        Assert.Contains("rateLimited", await refused.Content.ReadAsStringAsync(TestContext.Current.CancellationToken), StringComparison.Ordinal);
        await api.GetAsync("/v1/keys");

        (await api.Admin.SendAsync("PUT", $"{path}/limits", new StringContent("{}"))).Expect(200);
        Assert.Equal(500, (await tenant.GetAsync("/v1/usage")).Number("limits.requestsPerSecond"));
    }

    [Fact]
    public async Task A_full_store_refuses_more_until_a_campaign_is_deleted()
    {
        var (tenant, path) = await api.NewTenantAsync();
        var campaign = await tenant.UploadAsync(Exports.Whole(0, 300));
        var stored = (await tenant.GetAsync("/v1/usage")).Number("storedBytes");
        var packed = (int)(await Sql.RunAsync(service.Database, $"SELECT length(samples) FROM campaign_records WHERE campaign_id = {Sql.IdIn(campaign)}"))!;
        Assert.Equal(Exports.Whole(0, 300).Length + packed, stored);
        (await api.Admin.SendAsync("PUT", $"{path}/limits", new StringContent($$"""{ "maxStoredBytes": {{stored}} }"""))).Expect(200);

        (await tenant.TryUploadAsync(Exports.Whole(0, 300), "{}")).ExpectProblem(403, "storageQuotaExceeded");
        (await tenant.PostFilesAsync($"{campaign}/measurements", "{}", ("later.csv", Exports.Whole(300)))).ExpectProblem(403, "storageQuotaExceeded");
        (await tenant.PostAsync($"{campaign}/estimations", Average)).ExpectProblem(403, "storageQuotaExceeded");
        Assert.Equal(stored, (await api.Admin.GetAsync($"{path}/usage")).Number("storedBytes"));

        (await tenant.SendAsync("DELETE", campaign)).Expect(204);
        await tenant.UploadAsync(Exports.Whole(0, 300));
    }

    [Fact]
    public async Task Only_unfinished_estimations_count_against_the_queue_quota()
    {
        var (tenant, _) = await api.NewTenantAsync("""{ "maxUnfinishedEstimations": 1 }""");
        var campaign = await tenant.UploadAsync(Exports.Whole(0, 500));
        await tenant.EstimateAsync(campaign, Average);
        var (second, _) = await tenant.EstimateAsync(campaign, Average);

        (await tenant.TryUploadAsync(ApiClient.Sample, "{}")).ExpectProblem(429, "queueQuotaExceeded");
        (await tenant.PostFilesAsync($"{campaign}/measurements", """{ "estimate": true }""", ("later.csv", Exports.Whole(500)))).ExpectProblem(429, "queueQuotaExceeded");
        (await tenant.PostAsync($"{campaign}/estimations/all", "{}")).ExpectProblem(429, "queueQuotaExceeded");
        var usage = await tenant.GetAsync("/v1/usage");
        Assert.Equal((1, 2, 0), (usage.Number("campaigns"), usage.Number("estimations"), usage.Number("unfinishedEstimations")));
        Assert.Equal(1, (await tenant.GetAsync(second)).Number("dataVersion"));
    }

    [Fact]
    public async Task Twenty_clients_uploading_at_once_are_all_served()
    {
        var (tenant, _) = await api.NewTenantAsync();

        await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => tenant.UploadAsync(Exports.Whole())));

        Assert.Equal(20, (await tenant.GetAsync("/v1/usage")).Number("campaigns"));
    }

    [Fact]
    public async Task Uploads_wait_for_a_slot_and_one_tenant_cannot_take_them_all()
    {
        using var limiters = new RequestLimiters(Read("Wallflux:Limits:ConcurrentUploads", "2"));
        using UploadSlot first = new(limiters), again = new(limiters), second = new(limiters), third = new(limiters);
        var (busy, cancellation) = (Guid.NewGuid(), TestContext.Current.CancellationToken);

        await first.TakeAsync(busy, cancellation);
        var sameTenant = again.TakeAsync(busy, cancellation);
        Assert.True(second.TakeAsync(Guid.NewGuid(), cancellation).IsCompletedSuccessfully);
        var thirdTenant = third.TakeAsync(Guid.NewGuid(), cancellation);
        Assert.False(sameTenant.IsCompleted || thirdTenant.IsCompleted);

        first.Dispose();
        second.Dispose();
        await Task.WhenAll(sameTenant, thirdTenant).WaitAsync(Eventually.Patience, cancellation);
    }

    [Theory]
    [InlineData(null, "127.0.0.1", "http")]
    [InlineData("192.0.2.5", "127.0.0.1", "http")]
    [InlineData("192.0.2.5", "192.0.2.6", "http")]
    [InlineData("192.0.2.5", "192.0.2.5", "https")]
    [InlineData("2001:db8::1, 192.0.2.0/24", "::ffff:192.0.2.6", "https")]
    public async Task Forwarded_headers_count_only_from_a_configured_proxy(string? proxies, string peer, string scheme)
    {
        var context = new DefaultHttpContext { Connection = { RemoteIpAddress = IPAddress.Parse(peer) }, Request = { Scheme = "http" } };
        context.Request.Headers["X-Forwarded-Proto"] = "https";

        await new ForwardedHeadersMiddleware(_ => Task.CompletedTask, NullLoggerFactory.Instance, Options.Create(Read("Wallflux:TrustedProxies", proxies).Forwarding())).Invoke(context);

        Assert.Equal(scheme, context.Request.Scheme);
    }

    [Theory]
    [InlineData("Wallflux:Auth:AdminKey", "short")]
    [InlineData("Wallflux:Limits:MaxStoredBytes", "50 GB")]
    [InlineData("Wallflux:Limits:RequestsPerSecond", "0")]
    [InlineData("Wallflux:TrustedProxies", "the proxy")]
    public void A_bad_setting_is_named(string name, string value) =>
        Assert.StartsWith(name.Replace(":", "__", StringComparison.Ordinal), Assert.Throws<StartupException>(() => Read(name, value)).Message, StringComparison.Ordinal);

    private static TenancySettings Read(string name, string? value) => TenancySettings.Read(asked => asked == name ? value : null);
}
