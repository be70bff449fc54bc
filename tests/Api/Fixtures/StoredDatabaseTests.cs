using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;
using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests.Fixtures;

public sealed class StoredDatabaseTests(TestPostgres postgres) : IDisposable
{
    private const string NewFixture = "WALLFLUX_WRITE_FIXTURE";

    private static readonly string Folder = Repository.PathOf("tests/Api/Fixtures");

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("wallflux-backup-");

    public static TheoryData<string> Names => [.. Directory.EnumerateFiles(Folder, "*.sql").Select(path => Path.GetFileNameWithoutExtension(path))];

    public static bool IsWriting => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(NewFixture));

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Every_earlier_database_opens_whole_and_runs_its_queued_job(string name)
    {
        var database = await postgres.CreateDatabaseAsync();
        await Sql.RunAsync(database, await File.ReadAllTextAsync(Path.Combine(Folder, $"{name}.sql"), Stop));
        await using var service = ServiceProcess.On(database);

        await Expectations.Parse(await File.ReadAllTextAsync(Path.Combine(Folder, $"{name}.json"), Stop)).CheckAsync(await service.ConnectAsync());
    }

    [Fact]
    public async Task A_backup_restores_into_a_private_database_by_the_documented_steps()
    {
        var (source, dump) = (await postgres.CreateDatabaseAsync(), Path.Combine(scratch.FullName, "wallflux.dump"));
        var expected = await Population.CreateAsync(source);
        await PostgresClient.RunAsync("pg_dump", source, "-Fc", "-f", dump);
        string[] settings = [$"--Wallflux:DataDirectory={scratch.FullName}", $"--Wallflux:Auth:BootstrapKey={ServiceProcess.Key}", $"--Wallflux:Auth:AdminKey={ServiceProcess.AdminKey}"];
        await using (var idle = new ServiceProcess([.. settings, "--Wallflux:Role=api"]))
        {
            await idle.ConnectAsync();
            var cluster = Path.Combine(scratch.FullName, "postgres");
            var (port, password) = (File.ReadLines(Path.Combine(cluster, "postmaster.pid")).ElementAt(3), File.ReadLines(Path.Combine(cluster, "wallflux.password")).First());
            var target = $"Host=127.0.0.1;Port={port};Database=wallflux;Username=wallflux;Password={password}";
            await PostgresClient.RunAsync("dropdb", target, "--force", "wallflux");
            await PostgresClient.RunAsync("createdb", target, "wallflux");
            await PostgresClient.RunAsync("pg_restore", target, "--no-owner", "--single-transaction", "-d", "wallflux", dump);
        }

        await using var restored = new ServiceProcess(settings);
        await expected.CheckAsync(await restored.ConnectAsync());
    }

    [Theory]
    [InlineData("""{ "a": [1, null], "b": 2 }""", true)]
    [InlineData("""{ "a": [1.001, null] }""", false)]
    [InlineData("""{ "a": [1] }""", false)]
    [InlineData("{}", false)]
    public void Only_added_members_are_let_through(string now, bool whole) =>
        Assert.Equal(whole, !Expectations.Differences(JsonNode.Parse("""{ "a": [1, null] }"""), JsonNode.Parse(now), "").Any());

    [Fact(Skip = $"Writes a fixture, if {NewFixture} names one.", SkipUnless = nameof(IsWriting))]
    public async Task WriteFixture()
    {
        var path = Path.Combine(Folder, Environment.GetEnvironmentVariable(NewFixture)!);
        Assert.False(File.Exists($"{path}.sql"), $"{path}.sql exists, and a released fixture must not change. Choose another name.");
        var database = await postgres.CreateDatabaseAsync();
        var expected = await Population.CreateAsync(database);

        // Without COPY and psql's own commands, any driver can load it. Hangfire's list of servers would only name this machine.
        var dump = await PostgresClient.RunAsync("pg_dump", database, "--inserts", "--no-owner", "--no-privileges", "--exclude-table-data=hangfire.server", "--exclude-table-data=hangfire.state");
        var statements = dump.ReplaceLineEndings("\n").Split('\n').Where(line => line.Length > 0 && line[0] != '\\' && !line.StartsWith("--", StringComparison.Ordinal));
        await File.WriteAllTextAsync($"{path}.sql", $"-- Simulated data. The keys and the webhook's secret open nothing else.\n{string.Join('\n', statements)}\n", Stop);
        await File.WriteAllTextAsync($"{path}.json", expected.ToJson(), Stop);
    }

    public void Dispose() => scratch.Delete(recursive: true);
}
