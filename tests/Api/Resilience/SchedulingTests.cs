using Wallflux.Api.Tests.Harness;
using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests.Resilience;

public sealed class SchedulingTests(TestPostgres postgres)
{
    private const string Long = """{ "method": "layered", "options": { "draws": 100000 } }""";

    [Fact]
    public async Task One_tenants_backlog_does_not_hold_up_anothers_job()
    {
        var database = await postgres.CreateDatabaseAsync();
        await using var site = new Deployment(database);
        var api = await site.ConnectAsync();
        var (busy, quiet) = (await api.UploadAsync(), await api.UploadAsync());
        for (var job = 0; job < 20; job++)
            await api.StartAsync(busy, Deployment.Average);

        // The backlog becomes another tenant's.
        await Sql.RunAsync(database, $"""
            INSERT INTO tenants SELECT (jsonb_populate_record(t, jsonb_build_object('id', {Sql.IdIn(busy)}, 'name', 'busy'))).* FROM tenants t;
            UPDATE campaigns SET tenant_id = id WHERE id = {Sql.IdIn(busy)}
            """);
        var lone = await api.StartAsync(quiet, Deployment.Average);
        site.AddWorker();

        await Deployment.SucceededAsync(api, lone);
        Assert.Equal(1L, await site.ReadAsync(lone, "(SELECT count(*) FROM estimations other WHERE other.started_at < estimations.started_at)"));
    }

    [Fact]
    public async Task A_short_job_passes_a_long_one_and_deleting_a_running_campaign_frees_its_worker()
    {
        await using var site = new Deployment(await postgres.CreateDatabaseAsync());
        var worker = site.AddWorker();
        var api = await site.ConnectAsync();
        var (campaign, other) = (await api.UploadAsync(), await api.UploadAsync());
        var slow = await api.StartAsync(campaign, Long);
        await site.UntilAsync(slow, "progress > 0");

        await api.EstimateAsync(other, Deployment.Average);
        Assert.Equal("running", (await api.GetAsync(slow)).Text("state"));

        (await api.SendAsync("DELETE", campaign)).Expect(204);
        await site.UntilAsync(await api.StartAsync(other, Long), "state = 'Running'");
        Assert.Null(await site.ReadAsync(slow, "state"));
        Assert.DoesNotMatch("(?i)fail|error", worker.Output);
    }
}
