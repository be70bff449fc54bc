using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using Wallflux.Infrastructure.EmbeddedPostgres;
using Wallflux.Tests.Support;

[assembly: AssemblyFixture(typeof(TestPostgres))]

namespace Wallflux.Tests.Support;

/// <summary>One throw-away PostgreSQL for a test assembly, started on first use. A test class takes it as a constructor parameter.</summary>
public sealed class TestPostgres : IAsyncDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("wallflux-tests-");
    private readonly Lazy<Task<PrivatePostgres>> _server;

    public TestPostgres() => _server = new(StartAsync);

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        var server = await _server.Value;
        var name = $"test_{Guid.NewGuid():N}";
        await ExecuteAsync(server, $"CREATE DATABASE {name}");

        // Each database has its own pool; idle connections of finished tests must not use up the server's.
        return new NpgsqlConnectionStringBuilder(server.ConnectionString)
        {
            Database = name,
            ConnectionIdleLifetime = 2,
            ConnectionPruningInterval = 1,
        }.ConnectionString;
    }

    public async ValueTask DisposeAsync()
    {
        if (_server is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
            await (await _server.Value).DisposeAsync();
        _folder.Delete(recursive: true);
    }

    private async Task<PrivatePostgres> StartAsync()
    {
        var server = await PrivatePostgres.StartAsync(_folder.FullName, NullLogger.Instance, CancellationToken.None);
        foreach (var durability in new[] { "fsync", "full_page_writes", "synchronous_commit" })
            await ExecuteAsync(server, $"ALTER SYSTEM SET {durability} = off");
        await ExecuteAsync(server, "SELECT pg_reload_conf()");
        return server;
    }

    private static async Task ExecuteAsync(PrivatePostgres server, string sql)
    {
        await using var connection = new NpgsqlConnection(server.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await command.ExecuteNonQueryAsync();
    }
}
