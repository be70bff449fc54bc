using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using Wallflux.Infrastructure.EmbeddedPostgres;

namespace Wallflux.Infrastructure.Tests.EmbeddedPostgres;

public sealed class PrivatePostgresTests : IDisposable
{
    // Its mode is 0700, so under root the server's account cannot walk through it.
    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("wallflux-tests-");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string DataDirectory => Path.Combine(_scratch.FullName, "Zoë's $HOME walls");

    private Cluster Cluster => new(DataDirectory);

    public void Dispose() => _scratch.Delete(recursive: true);

    [Fact]
    public async Task Data_survives_a_clean_restart()
    {
        await using (var first = await StartAsync())
        {
            Assert.True(first.IsNew);
            await Sql.RunAsync(first.ConnectionString, "CREATE TABLE walls AS SELECT 'façade 墙' AS name");
        }

        Assert.Null(PidFile.Read(Cluster.Folder));
        await using var second = await StartAsync();
        Assert.False(second.IsNew);
        Assert.Equal("FAçADE 墙 8", await Sql.RunAsync(second.ConnectionString, "SELECT upper(name) || ' ' || length(name) FROM walls"));
    }

    [Fact]
    public async Task The_server_is_closed_to_others()
    {
        await using var postgres = await StartAsync();

        Assert.Equal("127.0.0.1", await Sql.RunAsync(postgres.ConnectionString, "SHOW listen_addresses"));
        Assert.Equal("", await Sql.RunAsync(postgres.ConnectionString, "SHOW unix_socket_directories"));
        var refusal = await Assert.ThrowsAsync<PostgresException>(() => Sql.RunAsync(postgres.ConnectionString + ";Password=wrong", "SELECT 1"));
        Assert.Equal(PostgresErrorCodes.InvalidPassword, refusal.SqlState);
        if (!OperatingSystem.IsWindows())
        {
            foreach (var folder in new[] { _scratch.FullName, DataDirectory, Cluster.Folder })
                Assert.Equal(Folders.OwnerReadWrite | UnixFileMode.UserExecute, File.GetUnixFileMode(folder));
        }
    }

    [Fact]
    public async Task A_second_launcher_is_refused_and_the_first_goes_on()
    {
        await using var first = await StartAsync();

        var refusal = await Assert.ThrowsAsync<PrivatePostgresException>(StartAsync);

        Assert.Contains("Another Wallflux process", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(1, await Sql.RunAsync(first.ConnectionString, "SELECT 1"));
    }

    [Fact]
    public async Task A_server_left_by_a_killed_launcher_is_replaced()
    {
        await (await StartAsync()).DisposeAsync();
        var binaries = await BinarySources.FromEnvironment().FindAsync(Cluster.MajorVersion(), NullLogger.Instance, Token);
        var orphan = new PostgresServer(Cluster, await PostgresTools.ForAsync(binaries, Cluster.Folder, Token), NullLogger.Instance);
        var port = await orphan.StartAsync(PostgresServer.FreePort, Token);
        var orphanId = PidFile.Read(Cluster.Folder)!.ProcessId;
        try
        {
            await Sql.RunAsync(Cluster.Connection(port, "wallflux").ConnectionString, "CREATE TABLE walls AS SELECT 7 AS id");

            await using var postgres = await StartAsync();

            Assert.NotEqual(orphanId, PidFile.Read(Cluster.Folder)!.ProcessId);
            Assert.Equal(7, await Sql.RunAsync(postgres.ConnectionString, "SELECT id FROM walls"));
        }
        finally
        {
            await orphan.StopAsync();
        }
    }

    [Fact]
    public async Task A_copy_of_a_running_cluster_leaves_the_original_running()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs cp.");
        var copyFolder = Path.Combine(_scratch.FullName, "copy");
        await (await StartAsync()).DisposeAsync();
        (await Command.RunAsync(new ProcessStartInfo("cp", ["-R", DataDirectory, copyFolder]), Token)).EnsureSuccess("cp");
        await using var original = await StartAsync();
        File.Copy(Path.Combine(Cluster.Folder, PidFile.Name), Path.Combine(new Cluster(copyFolder).Folder, PidFile.Name));

        await using var copy = await PrivatePostgres.StartAsync(copyFolder, NullLogger.Instance, Token);

        Assert.Equal(1, await Sql.RunAsync(original.ConnectionString, "SELECT 1"));
        Assert.Equal(1, await Sql.RunAsync(copy.ConnectionString, "SELECT 1"));
    }

    [Fact]
    public async Task A_pid_file_that_is_empty_or_names_another_program_does_not_block_a_start()
    {
        await (await StartAsync()).DisposeAsync();
        foreach (var content in new[] { "", $"{Environment.ProcessId}\n" })
        {
            await File.WriteAllTextAsync(Path.Combine(Cluster.Folder, PidFile.Name), content, Token);
            await using var postgres = await StartAsync();
            Assert.Equal(1, await Sql.RunAsync(postgres.ConnectionString, "SELECT 1"));
        }
    }

    [Fact]
    public async Task A_half_made_cluster_is_discarded()
    {
        var abandoned = Directory.CreateDirectory(Path.Combine(DataDirectory, "postgres.incomplete-0", "cluster"));
        await File.WriteAllTextAsync(Path.Combine(abandoned.FullName, "PG_VERSION"), "15", Token);

        await using var postgres = await StartAsync();

        Assert.True(postgres.IsNew);
        Assert.Equal([Cluster.Folder], Directory.GetDirectories(DataDirectory));
    }

    [Fact]
    public async Task A_taken_port_is_given_up_for_another()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        var choices = 0;
        int ChoosePort() => choices++ == 0 ? ((IPEndPoint)taken.LocalEndpoint).Port : PostgresServer.FreePort();

        await using var postgres = await PrivatePostgres.StartAsync(DataDirectory, BinarySources.FromEnvironment(), ChoosePort, NullLogger.Instance, Token);

        Assert.True(choices > 1);
        Assert.Equal(1, await Sql.RunAsync(postgres.ConnectionString, "SELECT 1"));
    }

    [Theory]
    [InlineData("made by PostgreSQL 7", "PG_VERSION", "wallflux.password")]
    [InlineData("is not a Wallflux database", "PG_VERSION")]
    [InlineData("is not a Wallflux database", "notes.txt")]
    public async Task A_folder_that_cannot_be_used_is_refused_and_left_as_it_is(string reason, params string[] files)
    {
        Directory.CreateDirectory(Cluster.Folder);
        foreach (var file in files)
            await File.WriteAllTextAsync(Path.Combine(Cluster.Folder, file), "7", Token);

        var refusal = await Assert.ThrowsAsync<PrivatePostgresException>(StartAsync);

        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(files.Length, Directory.GetFileSystemEntries(Cluster.Folder).Length);
    }

    [Fact]
    public async Task A_chosen_folder_without_programs_is_an_error_that_names_the_setting()
    {
        var sources = new BinarySources(_scratch.FullName, [], null);

        var refusal = await Assert.ThrowsAsync<PrivatePostgresException>(
            () => PrivatePostgres.StartAsync(DataDirectory, sources, PostgresServer.FreePort, NullLogger.Instance, Token));

        Assert.Contains($"{_scratch.FullName} (Wallflux__PostgresBinaries)", refusal.Message, StringComparison.Ordinal);
    }

    private Task<PrivatePostgres> StartAsync() => PrivatePostgres.StartAsync(DataDirectory, NullLogger.Instance, Token);
}
