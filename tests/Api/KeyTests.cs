using System.Net;
using System.Text;
using Wallflux.Api.Tests.Harness;
using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class KeyTests(SharedService service, TestPostgres postgres)
{
    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task A_rotated_key_works_through_its_overlap_and_no_longer()
    {
        var (tenant, _) = await api.NewTenantAsync();
        var old = (await tenant.PostAsync("/v1/keys", """{ "name": "Reporting", "readOnly": true }""")).Expect(201).Json;
        var rotate = $"/v1/keys/{old.Text("id")}/rotate";

        var next = (await tenant.PostAsync(rotate, """{ "overlapSeconds": 3600 }""")).Expect(201).Json;
        Assert.Equal(("Reporting", true), (next.Text("name"), (bool)next["readOnly"]!));
        var list = await api.WithKey(old.Text("key")).GetAsync("/v1/keys");
        Assert.Equal([false, true, false], list.Items("items").Select(key => key["expiresAt"] is not null));
        Assert.DoesNotContain("wf_", list.ToJsonString(), StringComparison.Ordinal);
        Assert.Equal(1L, await Sql.RunAsync(service.Database, $"SELECT count(*) FROM api_keys k WHERE hash = sha256('{next.Text("key")}') AND k::text NOT LIKE '%wf\\_%'"));

        (await tenant.PostAsync(rotate, """{ "overlapSeconds": 1 }""")).Expect(201);
        await Eventually.GetAsync(() => api.WithKey(old.Text("key")).SendAsync("GET", "/v1/keys"), reply => reply.Status == 401);
        await api.WithKey(next.Text("key")).GetAsync("/v1/keys");

        (await tenant.SendAsync("POST", $"/v1/keys/{next.Text("id")}/rotate")).Expect(201);
        (await api.WithKey(next.Text("key")).SendAsync("GET", "/v1/keys")).ExpectProblem(401, "invalidKey");
    }

    [Fact]
    public async Task Only_the_operator_can_revoke_the_last_key_and_can_issue_another()
    {
        var (tenant, path) = await api.NewTenantAsync();
        var id = (await tenant.GetAsync("/v1/keys")).Text("items.0.id");

        (await tenant.SendAsync("DELETE", $"/v1/keys/{id}")).ExpectProblem(409, "lastKey");
        await tenant.GetAsync("/v1/keys");
        (await api.Admin.SendAsync("DELETE", $"{path}/keys/{id}")).Expect(204);
        (await tenant.SendAsync("GET", "/v1/keys")).ExpectProblem(401, "invalidKey");

        var issued = (await api.Admin.PostAsync($"{path}/keys", """{ "name": "second" }""")).Expect(201).Json.Text("key");
        Assert.Equal("second", Assert.Single((await api.WithKey(issued).GetAsync("/v1/keys")).Items("items")).Text("name"));
    }

    [Fact]
    public async Task Names_limits_and_the_number_of_keys_are_bounded()
    {
        var (tenant, path) = await api.NewTenantAsync();

        (await api.Admin.PostAsync("/v1/admin/tenants", """{ "name": " \u0000" }""")).ExpectProblem(422, "invalidRequest", "name");
        (await api.Admin.SendAsync("PUT", $"{path}/limits", new StringContent("""{ "requestsPerSecond": 0 }"""))).ExpectProblem(422, "invalidRequest", "requestsPerSecond");
        var replies = await Task.WhenAll(Enumerable.Range(0, 5).Select(async _ =>
        {
            var created = 0;
            while ((await tenant.PostAsync("/v1/keys", """{ "name": "one of many" }""")).Status == 201)
                created++;
            return created;
        }));
        Assert.Equal(99, replies.Sum());
        (await tenant.PostAsync("/v1/keys", """{ "name": "one more" }""")).ExpectProblem(409, "tooManyKeys");
    }

    [Fact]
    public async Task Deleting_a_tenant_leaves_no_row_of_it_in_any_table()
    {
        var (tenant, path) = await api.NewTenantAsync();
        var campaign = await tenant.UploadAsync();
        var (estimation, _) = await tenant.EstimateAsync(campaign, """{ "method": "iso-dynamic" }""");
        var ids = string.Join('|', new[] { path, campaign, estimation }.Select(Path.GetFileName));
        Task<object?> TablesAsync(string condition) => Sql.RunAsync(
            service.Database, $"SELECT count(*) FROM pg_tables WHERE schemaname = 'public' AND tablename NOT IN ('tenants', 'data_protection_keys', '__EFMigrationsHistory') AND {condition}");
        var holdsIds = $"query_to_xml(format('SELECT * FROM %I.%I', schemaname, tablename), true, false, '')::text ~ '{ids}'";

        Assert.InRange((long)(await TablesAsync($"CASE WHEN schemaname = 'public' THEN {holdsIds} END"))!, 5, 100);
        (await api.Admin.SendAsync("DELETE", path)).Expect(204);

        Assert.Equal(0L, await TablesAsync($"CASE WHEN schemaname = 'public' THEN {holdsIds} END"));
        Assert.Equal(0L, await TablesAsync("NOT EXISTS (SELECT FROM pg_constraint WHERE conrelid::regclass::text = tablename AND confdeltype = 'c')"));
        (await api.Admin.SendAsync("GET", path)).ExpectProblem(404, "tenantNotFound");
        (await tenant.SendAsync("GET", campaign)).ExpectProblem(401, "invalidKey");
    }

    [Fact]
    public async Task A_browser_opens_the_dashboard_alone_and_no_key_reaches_the_log()
    {
        await using var process = ServiceProcess.On(await postgres.CreateDatabaseAsync(), "--Wallflux:Role=api", "--Logging:LogLevel:Default=Trace", "--Logging:LogLevel:Microsoft.EntityFrameworkCore=Trace");
        var address = new Uri((await process.PrintedAsync(@"(?<=Wallflux is listening on )http://127\.0\.0\.1:\d+")).Value);
        var first = new ApiClient(address, ServiceProcess.Key);
        var issued = (await first.PostAsync("/v1/keys", """{ "name": "logged" }""")).Json.Text("key")!;
        await first.WithKey(issued).GetAsync("/v1/usage");
        (await first.WithKey($"{issued}x").SendAsync("GET", "/v1/usage")).Expect(401);

        // This client, like a browser, sends its password only when challenged for one.
        using var handler = new SocketsHttpHandler { UseProxy = false, Credentials = new NetworkCredential("anyone", ServiceProcess.AdminKey) };
        using var browser = new HttpClient(handler);
        Assert.Contains("Wallflux jobs", await browser.GetStringAsync(new Uri(address, "/hangfire"), TestContext.Current.CancellationToken), StringComparison.Ordinal);
        var basic = Convert.ToBase64String(Encoding.ASCII.GetBytes($"anyone:{ServiceProcess.AdminKey}"));
        browser.DefaultRequestHeaders.Authorization = new("Basic", basic);
        using var refused = await browser.GetAsync(new Uri(address, "/v1/admin/tenants"), TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.Unauthorized, refused.StatusCode);

        await process.PrintedAsync("Request finished .*/v1/admin/tenants");
        Assert.All([ServiceProcess.Key, ServiceProcess.AdminKey, issued, basic], key => Assert.DoesNotContain(key, process.Output, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_restart_keeps_a_rotated_bootstrap_key_dead_and_without_an_admin_key_has_no_admin_routes()
    {
        var database = await postgres.CreateDatabaseAsync();
        string? successor;
        await using (var before = ServiceProcess.On(database, "--Wallflux:Role=api"))
            successor = (await (await before.ConnectAsync()).SendAsync("POST", $"/v1/keys/{Auth.FirstTenant.Id}/rotate")).Expect(201).Json.Text("key");

        await using var after = ServiceProcess.On(database, "--Wallflux:Role=api", "--Wallflux:Auth:AdminKey=");
        var first = await after.ConnectAsync();
        (await first.SendAsync("GET", "/v1/keys")).ExpectProblem(401, "invalidKey");
        await first.WithKey(successor).GetAsync("/v1/keys");
        foreach (var path in new[] { "/v1/admin/tenants", "/hangfire" })
            (await first.Admin.SendAsync("GET", path)).ExpectProblem(404, "routeNotFound");
    }
}
