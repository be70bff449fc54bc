using System.Globalization;
using Wallflux.Api.Tests.Harness;
using Wallflux.Domain.Simulation;
using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests;

public sealed class ProcessTests(TestPostgres postgres) : IDisposable
{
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
    [InlineData("Wallflux__Workers__TakeoverSeconds", "--Wallflux:Workers:TakeoverSeconds=1")]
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
}
