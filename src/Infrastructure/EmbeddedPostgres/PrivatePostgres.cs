using System.ComponentModel;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>
/// A real PostgreSQL server that this process owns, on loopback, with its files under one folder.
/// It runs in a session of its own, so Ctrl-C does not reach it: dispose it after whatever uses it has stopped.
/// </summary>
public sealed class PrivatePostgres : IAsyncDisposable
{
    private const string DatabaseName = "wallflux";

    private readonly FileStream _folderLock;
    private readonly PostgresServer _server;
    private readonly ILogger _logger;
    private int _disposed;

    private PrivatePostgres(FileStream folderLock, PostgresServer server, ILogger logger, string connectionString, bool isNew)
    {
        _folderLock = folderLock;
        _server = server;
        _logger = logger;
        ConnectionString = connectionString;
        IsNew = isNew;
    }

    /// <summary>The current user's folder for application data, such as ~/.local/share/wallflux.</summary>
    public static string DefaultDataDirectory => Folders.UserData;

    /// <summary>Holds the password. The port changes from one start to the next.</summary>
    public string ConnectionString { get; }

    /// <summary>Whether this start created the database.</summary>
    public bool IsNew { get; }

    /// <summary>Starts the cluster under <paramref name="dataDirectory"/>, creating it if there is none.</summary>
    /// <exception cref="PrivatePostgresException">It cannot be started.</exception>
    public static Task<PrivatePostgres> StartAsync(string dataDirectory, ILogger logger, CancellationToken cancellationToken) =>
        StartAsync(dataDirectory, BinarySources.FromEnvironment(), PostgresServer.FreePort, logger, cancellationToken);

    internal static async Task<PrivatePostgres> StartAsync(
        string dataDirectory, BinarySources sources, Func<int> choosePort, ILogger logger, CancellationToken cancellationToken)
    {
        if (string.IsNullOrWhiteSpace(dataDirectory))
            throw new PrivatePostgresException("Wallflux__DataDirectory is empty. Give it a folder, or leave it unset.");

        FileStream? folderLock = null;
        PostgresServer? server = null;
        try
        {
            dataDirectory = Path.GetFullPath(dataDirectory);
            folderLock = Lock(dataDirectory);
            var cluster = new Cluster(dataDirectory);
            var binaries = await sources.FindAsync(cluster.MajorVersion(), logger, cancellationToken);
            var tools = await PostgresTools.ForAsync(binaries, cluster.Folder, cancellationToken);
            await cluster.CreateIfMissingAsync(tools, cancellationToken);

            server = new PostgresServer(cluster, tools, logger);
            var port = await server.StartAsync(choosePort, cancellationToken);
            var isNew = await CreateDatabaseIfMissingAsync(cluster, port, cancellationToken);
            logger.Started(binaries.MajorVersion, port, cluster.Folder);
            var started = new PrivatePostgres(folderLock, server, logger, cluster.Connection(port, DatabaseName).ConnectionString, isNew);
            (folderLock, server) = (null, null);
            return started;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or Win32Exception or NpgsqlException)
        {
            throw new PrivatePostgresException(
                $"The private database in {dataDirectory} could not start: {error.Message}{Environment.NewLine}"
                + "Set Wallflux__DataDirectory to another folder, or ConnectionStrings__Wallflux to a PostgreSQL server of your own.",
                error);
        }
        finally
        {
            await ReleaseAsync(server, folderLock, logger);
        }
    }

    /// <summary>Ends open connections, writes a checkpoint and waits for the server to exit.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
            await ReleaseAsync(_server, _folderLock, _logger);
    }

    private static async Task ReleaseAsync(PostgresServer? server, FileStream? folderLock, ILogger logger)
    {
        try
        {
            if (server is not null)
                await server.StopAsync();
        }
        catch (Exception error) when (error is PrivatePostgresException or IOException or Win32Exception)
        {
            logger.NotStopped(error.Message);
        }
        finally
        {
            if (folderLock is not null)
                await folderLock.DisposeAsync();
        }
    }

    // The operating system drops this lock when its holder dies, so it tells a live launcher from a killed one.
    private static FileStream Lock(string dataDirectory)
    {
        Folders.CreatePrivate(dataDirectory);
        var path = Path.Combine(dataDirectory, "postgres.lock");
        try
        {
            // Read access is enough to lock, and still works on a file that a run under sudo left behind.
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new PrivatePostgresException(
                $"Another Wallflux process is using {dataDirectory}. Stop it, or set Wallflux__DataDirectory to another folder.", error);
        }
    }

    private static async Task<bool> CreateDatabaseIfMissingAsync(Cluster cluster, int port, CancellationToken cancellationToken)
    {
        await using var connection = await cluster.ConnectAsync(port, cancellationToken);
        await using var find = new NpgsqlCommand($"SELECT 1 FROM pg_database WHERE datname = '{DatabaseName}'", connection);
        if (await find.ExecuteScalarAsync(cancellationToken) is not null)
            return false;

        await using var create = new NpgsqlCommand($"CREATE DATABASE {DatabaseName}", connection);
        await create.ExecuteNonQueryAsync(cancellationToken);
        return true;
    }
}
