using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>Starts and stops a cluster's server. The caller holds the folder's lock, so a server found running there is an orphan.</summary>
internal sealed class PostgresServer(Cluster cluster, PostgresTools tools, ILogger logger)
{
    private const string LogFile = "server.log";
    private const int Attempts = 5;

    // Above Npgsql's pool of 100, so that a full pool leaves room for psql and pg_dump.
    private const string Settings =
        "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=200 -c timezone=UTC -c log_checkpoints=off";

    private static readonly TimeSpan OrphanPatience = TimeSpan.FromSeconds(30);

    private PidFile? _started;

    private string LogPath => Path.Combine(cluster.Folder, LogFile);

    /// <summary>A port that was free a moment ago.</summary>
    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>Returns the port, once the server accepts connections on it.</summary>
    public async Task<int> StartAsync(Func<int> choosePort, CancellationToken cancellationToken)
    {
        await ClearEarlierServerAsync(cancellationToken);
        for (var attempt = 1; ; attempt++)
        {
            if (File.Exists(LogPath))
                File.Move(LogPath, LogPath + ".old", overwrite: true);

            // Not cancellable: pg_ctl detaches the server, and only its answer says whether there is one to stop.
            var port = choosePort();
            var result = await tools.RunAsync(
                "pg_ctl",
                cluster.Folder,
                here => ["start", "--wait", "--timeout=300", "--silent", "-l", $"{here}/{LogFile}", "-o", $"-p {port} {Settings}"],
                CancellationToken.None);
            if (result.Succeeded && PidFile.Read(cluster.Folder) is { } running && running.Port == port)
            {
                _started = running;
                return port;
            }

            // Ctrl-C ends pg_ctl without waiting for the server that it began.
            await ClearEarlierServerAsync(CancellationToken.None);
            cancellationToken.ThrowIfCancellationRequested();
            var log = File.Exists(LogPath) ? string.Join(Environment.NewLine, File.ReadLines(LogPath).TakeLast(10)) : "";
            if (attempt == Attempts || !(result.Succeeded || MayPass(log)))
                throw new PrivatePostgresException(string.Join(Environment.NewLine, $"PostgreSQL did not start in {cluster.Folder}:", result.Errors, log));
            await Task.Delay(TimeSpan.FromMilliseconds(200 * attempt), cancellationToken);
        }
    }

    /// <summary>Stops the server that <see cref="StartAsync"/> started, if it still runs.</summary>
    public async Task StopAsync()
    {
        if (_started is not null && PidFile.Read(cluster.Folder)?.ProcessId == _started.ProcessId && _started.NamesLivePostgres())
            await ShutDownAsync();
    }

    // The port was taken meanwhile, or the processes of an earlier server were still coming or going.
    private static bool MayPass(string log) =>
        log.Contains("could not bind", StringComparison.Ordinal)
        || log.Contains("already exists", StringComparison.Ordinal)
        || log.Contains("is still in use", StringComparison.Ordinal);

    private async Task ShutDownAsync()
    {
        var result = await tools.RunAsync("pg_ctl", cluster.Folder, _ => ["stop", "--wait", "--silent", "--mode=fast"], CancellationToken.None);
        if (PidFile.Read(cluster.Folder) is not null)
            result.EnsureSuccess($"PostgreSQL did not stop in {cluster.Folder}");
    }

    /// <summary>Stops an orphan or removes a dead server's pid file. A process not proven to serve this folder gets no signal.</summary>
    private async Task ClearEarlierServerAsync(CancellationToken cancellationToken)
    {
        var waited = Stopwatch.StartNew();
        while (PidFile.Read(cluster.Folder) is { } earlier)
        {
            switch (earlier.NamesLivePostgres() ? await ServesThisFolderAsync(earlier.Port, cancellationToken) : false)
            {
                case true:
                    logger.StoppingOrphan(earlier.ProcessId);
                    await ShutDownAsync();
                    return;
                case false:
                    File.Delete(Path.Combine(cluster.Folder, PidFile.Name));
                    return;
                case null when earlier.IsReady || waited.Elapsed > OrphanPatience:
                    // PostgreSQL's own check of the pid file decides.
                    return;
                default:
                    await Task.Delay(TimeSpan.FromMilliseconds(100), cancellationToken);
                    break;
            }
        }
    }

    /// <summary>
    /// Asks the server on a port whether it sees a file just made here; null if it gives no answer.
    /// The password alone proves nothing, because a copy of a running cluster has the same one, and the same pid file.
    /// </summary>
    private async Task<bool?> ServesThisFolderAsync(int port, CancellationToken cancellationToken)
    {
        if (port <= 0)
            return null;

        var marker = $"wallflux.{Guid.NewGuid():N}";
        await using var file = File.Create(Path.Combine(cluster.Folder, marker), bufferSize: 1, FileOptions.DeleteOnClose);
        try
        {
            await using var connection = await cluster.ConnectAsync(port, cancellationToken);
            await using var command = new NpgsqlCommand("SELECT $1 IN (SELECT pg_ls_dir('.'))", connection);
            command.Parameters.Add(new NpgsqlParameter { Value = marker });
            return await command.ExecuteScalarAsync(cancellationToken) is true;
        }
        catch (NpgsqlException)
        {
            return null;
        }
    }
}
