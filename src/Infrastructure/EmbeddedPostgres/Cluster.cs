using System.Security.Cryptography;
using System.Text;
using Npgsql;

namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>A cluster's files, its password among them. The folder is either complete or absent.</summary>
internal sealed class Cluster(string dataDirectory)
{
    private const string User = "wallflux";
    private const string PasswordFile = "wallflux.password";
    private const string StagingPrefix = "postgres.incomplete-";

    public string Folder { get; } = Path.Combine(dataDirectory, "postgres");

    /// <summary>The major version that wrote the files and alone can read them; null if there is no cluster yet.</summary>
    public int? MajorVersion()
    {
        if (!Path.Exists(Folder))
            return null;

        var names = Directory.GetFiles(Folder).Select(Path.GetFileName).ToList();
        if (names.Contains(PasswordFile) && names.Contains("PG_VERSION") && int.TryParse(Read("PG_VERSION"), out var major))
            return major;
        throw new PrivatePostgresException(
            $"{Folder} is not a Wallflux database: it needs the files PG_VERSION and {PasswordFile}. "
            + "Restore it from a backup, move it away, or set Wallflux__DataDirectory to another folder.");
    }

    public async Task CreateIfMissingAsync(PostgresTools tools, CancellationToken cancellationToken)
    {
        foreach (var abandoned in Directory.GetDirectories(dataDirectory, StagingPrefix + "*"))
            Folders.Discard(abandoned);
        if (Directory.Exists(Folder))
            return;

        // A fresh name each time, since the initdb of a killed launcher may still be at work under the last one.
        var staging = Path.Combine(dataDirectory, StagingPrefix + Guid.NewGuid().ToString("N"));
        try
        {
            Folders.CreatePrivate(staging);
            WritePassword(Path.Combine(staging, PasswordFile));
            await tools.HandOverAsync(staging, cancellationToken);
            var result = await tools.RunAsync(
                "initdb",
                staging,
                here => ["-D", $"{here}/cluster", "-U", User, $"--pwfile={here}/{PasswordFile}", "--auth=scram-sha-256", "--encoding=UTF8", "--locale=C"],
                cancellationToken);
            result.EnsureSuccess($"PostgreSQL could not create a database in {dataDirectory}");

            File.Move(Path.Combine(staging, PasswordFile), Path.Combine(staging, "cluster", PasswordFile));
            Directory.Move(Path.Combine(staging, "cluster"), Folder);
        }
        finally
        {
            Folders.Discard(staging);
        }
    }

    public NpgsqlConnectionStringBuilder Connection(int port, string database) => new()
    {
        Host = "127.0.0.1",
        Port = port,
        Database = database,
        Username = User,
        Password = Read(PasswordFile),
        SslMode = SslMode.Disable,
        GssEncryptionMode = GssEncryptionMode.Disable,
    };

    /// <summary>Opens an unpooled connection to the maintenance database.</summary>
    public async Task<NpgsqlConnection> ConnectAsync(int port, CancellationToken cancellationToken)
    {
        var settings = Connection(port, "postgres");
        settings.Pooling = false;
        settings.Enlist = false;
        var connection = new NpgsqlConnection(settings.ConnectionString);
        await connection.OpenAsync(cancellationToken);
        return connection;
    }

    private string Read(string file) => File.ReadAllText(Path.Combine(Folder, file)).Trim();

    private static void WritePassword(string path)
    {
        using var file = new FileStream(path, FileMode.CreateNew);
        Folders.SetMode(path, Folders.OwnerReadWrite);
        file.Write(Encoding.ASCII.GetBytes(RandomNumberGenerator.GetHexString(48, lowercase: true)));
        file.Flush(flushToDisk: true);
    }
}
