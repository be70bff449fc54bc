using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using Wallflux.Api.Tests.Harness;
using Wallflux.Infrastructure.EmbeddedPostgres;

namespace Wallflux.Api.Tests.Resilience;

public sealed class OutageTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("wallflux-outage-");

    [Fact]
    public async Task Two_instances_migrate_at_once_and_lose_nothing_when_PostgreSQL_restarts_under_load()
    {
        await using var first = await StartPostgresAsync(PostgresServer.FreePort);
        var database = first.ConnectionString;
        await using var site = new Deployment(database);
        var worker = site.AddWorker();
        var api = await site.ConnectAsync();
        await worker.ConnectAsync();
        Assert.DoesNotMatch("(?i)warn|fail|error", worker.Output);

        var campaign = await api.UploadAsync();
        var replies = new ConcurrentQueue<Reply>();
        Task AcceptedAsync(int count) => Eventually.GetAsync(() => Task.FromResult(replies.Count(reply => reply.Status == 202)), accepted => accepted >= count);
        using var enough = new CancellationTokenSource(Eventually.Patience);
        var load = Task.WhenAll(Enumerable.Range(0, 3).Select(async _ =>
        {
            while (!enough.IsCancellationRequested)
            {
                replies.Enqueue(await api.PostAsync($"{campaign}/estimations", Deployment.Average));
                await Task.Delay(200, CancellationToken.None);
            }
        }));

        await AcceptedAsync(10);
        await first.DisposeAsync();
        using var refused = await api.DownloadAsync(campaign);
        await using var second = await StartPostgresAsync(() => new NpgsqlConnectionStringBuilder(database).Port);
        await AcceptedAsync(replies.Count(reply => reply.Status == 202) + 10);
        await enough.CancelAsync();
        await load;

        Assert.Equal((503, TimeSpan.FromSeconds(5)), ((int)refused.StatusCode, refused.Headers.RetryAfter?.Delta));
        Assert.All(replies.Where(reply => reply.Status != 202), reply => reply.ExpectProblem(503, "databaseUnavailable"));
        foreach (var accepted in replies.Where(reply => reply.Status == 202))
            await Deployment.SucceededAsync(api, accepted.Location!);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private Task<PrivatePostgres> StartPostgresAsync(Func<int> port) =>
        PrivatePostgres.StartAsync(folder.FullName, BinarySources.FromEnvironment(), port, NullLogger.Instance, TestContext.Current.CancellationToken);
}
