using System.Globalization;
using Npgsql;
using Wallflux.Api.Tests.Harness;
using Wallflux.Domain.Simulation;
using Wallflux.Tests.Support;
using Wallflux.Workers;

namespace Wallflux.Api.Tests;

public sealed class ProcessTests(TestPostgres postgres) : IDisposable
{
    private const string Average = """{ "method": "iso-average" }""";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("wallflux-service-");

    [Fact]
    public async Task A_first_start_shows_the_sample_and_a_restart_keeps_it_under_a_new_key()
    {
        var privateDatabase = $"--Wallflux:DataDirectory={folder.FullName}";
        string key, path, results;
        await using (var first = new ServiceProcess(privateDatabase))
        {
            key = (await first.PrintedAsync(@"API key: +(\S+)")).Groups[1].Value;
            var interval = (await first.PrintedAsync(@"interval ([\d.]+) to ([\d.]+)")).Groups.Values.Skip(1).Select(bound => double.Parse(bound.Value, CultureInfo.InvariantCulture));
            Assert.InRange(SampleCampaign.TrueUValue, interval.First(), interval.Last());
            path = (await first.PrintedAsync(@"/v1/campaigns/\S+/results")).Value;
            results = (await (await first.ConnectAsync(key)).GetAsync(path)).ToJsonString();
            Assert.DoesNotMatch("warn:|fail:|info: (Microsoft|Hangfire)", first.Output);
        }

        await using var second = new ServiceProcess(privateDatabase, $"--Wallflux:Auth:BootstrapKey={ServiceProcess.Key}");
        var api = await second.ConnectAsync();
        Assert.Equal(results, (await api.GetAsync(path)).ToJsonString());
        Assert.Single((await api.GetAsync("/v1/campaigns")).Items("items"));
        (await api.WithKey(key).SendAsync("GET", path)).ExpectProblem(401, "invalidKey");
        Assert.DoesNotContain(ServiceProcess.Key, second.Output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Separate_workers_finish_what_others_left_and_give_up_on_a_job_that_keeps_crashing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "An orderly stop needs SIGTERM.");
        var database = await postgres.CreateDatabaseAsync();
        await using var front = ServiceProcess.On(database, "--Wallflux:Role=api");
        var api = await front.ConnectAsync();
        var campaign = await api.UploadAsync();
        var cancelled = await api.StartAsync(campaign, Average);
        await api.PostAsync($"{cancelled}/cancel", "");
        var interrupted = await api.StartAsync(campaign, Average);

        await StopAWorkerInMidJobAsync(api, database, interrupted);

        Assert.Equal("queued", (await api.GetAsync(interrupted)).Text("state"));
        await StartAsIfCrashedAsync(api, database, campaign, 1);
        var keepsCrashing = await StartAsIfCrashedAsync(api, database, campaign, EstimationJob.MaxLostAttempts);
        await using var worker = ServiceProcess.On(database, "--Wallflux:Role=worker");
        (await (await worker.ConnectAsync()).SendAsync("GET", "/v1/campaigns")).ExpectProblem(404, "routeNotFound");
        var estimations = (await api.FinishedAsync($"{campaign}/results")).Items("estimations");
        Assert.Equal(["cancelled", "succeeded", "succeeded", "failed"], estimations.Select(estimation => estimation.Text("state")));
        Assert.Equal("workerCrashed", (await api.GetAsync(keepsCrashing)).Text("error.code"));
    }

    [Fact]
    public async Task A_taken_port_is_reported_and_does_not_use_up_the_one_showing_of_the_key()
    {
        using var listener = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        listener.Start();
        var database = await postgres.CreateDatabaseAsync();

        await AssertRefusesToStartAsync("--urls", $"--ConnectionStrings:Wallflux={database}", $"--urls=http://{listener.LocalEndpoint}");

        Assert.Equal(0L, await Sql.RunAsync(database, "SELECT count(*) FROM api_keys"));
    }

    [Theory]
    [InlineData("Wallflux__Role", "--Wallflux:Role=both")]
    [InlineData("Wallflux__Auth__BootstrapKey", "--Wallflux:Auth:BootstrapKey=short")]
    [InlineData("Wallflux__Workers__Cores", "--Wallflux:Workers:Cores=0")]
    [InlineData("ConnectionStrings__Wallflux", "--ConnectionStrings:Wallflux=postgres://user@127.0.0.1/wallflux")]
    public Task A_bad_setting_is_named(string name, string setting) => AssertRefusesToStartAsync(name, setting, $"--Wallflux:DataDirectory={folder.FullName}");

    [Fact]
    public async Task A_missing_database_is_named() =>
        await AssertRefusesToStartAsync("\"absent\"", $"--ConnectionStrings:Wallflux={await postgres.CreateDatabaseAsync()};Database=absent");

    public void Dispose() => folder.Delete(recursive: true);

    private static async Task AssertRefusesToStartAsync(string inMessage, params string[] arguments)
    {
        await using var service = new ServiceProcess(arguments);
        Assert.Equal(1, await service.ExitCodeAsync());
        Assert.Contains(inMessage, service.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", service.Output, StringComparison.Ordinal);
    }

    /// <summary>A lock on the records holds the job in its running state for as long as the stop takes.</summary>
    private static async Task StopAWorkerInMidJobAsync(ApiClient api, string database, string estimation)
    {
        await using var connection = new NpgsqlConnection(database);
        await connection.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        await using var hold = new NpgsqlCommand("LOCK TABLE campaign_records", connection);
        await hold.ExecuteNonQueryAsync();
        await using var worker = ServiceProcess.On(database, "--Wallflux:Role=worker");
        await Eventually.GetAsync(() => api.GetAsync(estimation), state => state.Text("state") == "running");
    }

    /// <summary>Leaves the row as that many dead workers would.</summary>
    private static async Task<string> StartAsIfCrashedAsync(ApiClient api, string database, string campaign, int times)
    {
        var estimation = await api.StartAsync(campaign, Average);
        await Sql.RunAsync(database, $"UPDATE estimations SET state = 'Running', attempt = {times}, lost_attempts = {times - 1} WHERE id = {Sql.IdIn(estimation)}");
        return estimation;
    }
}
