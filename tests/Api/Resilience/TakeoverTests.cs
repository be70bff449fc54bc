using Wallflux.Api.Tests.Harness;
using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests.Resilience;

public sealed class TakeoverTests(TestPostgres postgres)
{
    private const string Seeded = """{ "method": "layered", "seed": 7, "options": { "draws": 4000 } }""";

    [Fact]
    public async Task The_jobs_of_a_killed_and_a_paused_worker_finish_elsewhere_once_with_their_seeds_draws()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Pausing needs SIGSTOP.");
        await using var site = new Deployment(await postgres.CreateDatabaseAsync());
        var api = await site.ConnectAsync();
        var campaign = await api.UploadAsync();
        string[] interrupted = [await api.StartAsync(campaign, Seeded), await api.StartAsync(campaign, Seeded)];
        ServiceProcess paused;
        await using (await site.LockAsync("estimation_outputs", "SHARE"))
        {
            var killed = site.AddWorker();
            paused = site.AddWorker();
            await Task.WhenAll(interrupted.Select(estimation => site.UntilAsync(estimation, "progress > 0")));
            await Task.WhenAll(killed.KillAsync(), paused.SignalAsync("STOP"));
        }

        var heir = site.AddWorker(Deployment.QuickTakeover);
        var finished = await Task.WhenAll(interrupted.Select(estimation => Deployment.SucceededAsync(api, estimation)));
        await heir.KillAsync();
        await paused.SignalAsync("CONT");

        // The woken worker has one core, so it has done with its old job by the time that it finishes a new one.
        var undisturbed = await api.GetCsvAsync($"{(await api.EstimateAsync(campaign, Seeded)).Path}/draws");
        foreach (var (estimation, before) in interrupted.Zip(finished))
        {
            Assert.Equal(true, await site.ReadAsync(estimation, "lost_attempts > 0"));
            Assert.Equal(before.ToJsonString(), (await api.GetAsync(estimation)).ToJsonString());
            Assert.Equal(undisturbed, await api.GetCsvAsync($"{estimation}/draws"));
        }
    }

    [Fact]
    public async Task A_stopped_worker_hands_its_job_back_and_a_job_that_keeps_crashing_fails()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "An orderly stop needs SIGTERM.");
        var database = await postgres.CreateDatabaseAsync();
        await using var site = new Deployment(database);
        var api = await site.ConnectAsync();
        var campaign = await api.UploadAsync();
        var estimation = await api.StartAsync(campaign, Deployment.Average);
        await using (await site.LockAsync("campaign_records", "ACCESS EXCLUSIVE"))
        {
            var stopped = site.AddWorker();
            await stopped.ConnectAsync();
            await site.UntilAsync(estimation, "state = 'Running'");
            await stopped.SignalAsync("TERM");
            Assert.Equal(0, await stopped.ExitCodeAsync());
            Assert.Equal("Queued, 0 lost", await site.ReadAsync(estimation, "state || ', ' || lost_attempts || ' lost'"));

            for (var attempt = 2; attempt <= 1 + Workers.EstimationJob.MaxLostAttempts; attempt++)
            {
                var doomed = site.AddWorker("--Wallflux:Workers:TakeoverSeconds=2");
                await site.UntilAsync(estimation, $"attempt = {attempt}");
                await doomed.KillAsync();
            }
        }

        // This one loses its ticket as well.
        var next = await api.StartAsync(campaign, Deployment.Average);
        await Sql.RunAsync(database, "DELETE FROM hangfire.jobqueue");
        var survivor = site.AddWorker(Deployment.QuickTakeover);
        Assert.Equal("workerCrashed", (await api.FinishedAsync(estimation)).Text("error.code"));
        await Deployment.SucceededAsync(api, next);
        (await (await survivor.ConnectAsync()).SendAsync("GET", "/v1/campaigns")).ExpectProblem(404, "routeNotFound");
    }
}
