using System.Text.Json.Nodes;
using Npgsql;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests.Resilience;

/// <summary>An API process, and the worker processes that a test adds, on a database of their own.</summary>
internal sealed class Deployment(string database) : IAsyncDisposable
{
    public const string Average = """{ "method": "iso-average" }""", QuickTakeover = "--Wallflux:Workers:TakeoverSeconds=4";

    private readonly List<ServiceProcess> processes = [ServiceProcess.On(database, "--Wallflux:Role=api")];

    public Task<ApiClient> ConnectAsync() => processes[0].ConnectAsync();

    public ServiceProcess AddWorker(params string[] settings)
    {
        processes.Add(ServiceProcess.On(database, ["--Wallflux:Role=worker", "--Wallflux:Workers:Cores=1", .. settings]));
        return processes[^1];
    }

    /// <summary>Keeps jobs from getting past a table until the result is disposed, so that no test races with a job.</summary>
    public async Task<IAsyncDisposable> LockAsync(string table, string mode)
    {
        var connection = new NpgsqlConnection($"{database};Pooling=false");
        await connection.OpenAsync();
        await using var hold = new NpgsqlCommand($"BEGIN; LOCK TABLE {table} IN {mode} MODE", connection);
        await hold.ExecuteNonQueryAsync();
        return connection;
    }

    public Task<object?> ReadAsync(string estimation, string expression) =>
        Sql.RunAsync(database, $"SELECT {expression} FROM estimations WHERE id = {Sql.IdIn(estimation)}");

    public Task UntilAsync(string estimation, string condition) => Eventually.GetAsync(() => ReadAsync(estimation, condition), holds => holds is true);

    public static async Task<JsonNode> SucceededAsync(ApiClient api, string estimation)
    {
        var finished = await api.FinishedAsync(estimation);
        Assert.True(finished.Text("state") == "succeeded", finished.ToJsonString());
        return finished;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var process in processes)
        {
            await process.KillAsync();
            await process.DisposeAsync();
        }
    }
}
