using System.Net.Sockets;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.EntityFrameworkCore;
using Npgsql;
using Wallflux.Api.Auth;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers;

namespace Wallflux.Api.Hosting;

internal static class Database
{
    // "Wallflux" in ASCII. Every version must take the same lock.
    private const long SchemaLock = 0x57616C6C666C7578;

    public static IServiceCollection AddDatabase(this IServiceCollection services, string connectionString)
    {
        // The queue's atomicity rests on enlistment.
        var connection = new NpgsqlConnectionStringBuilder(connectionString) { Enlist = true };

        // Npgsql otherwise probes for Kerberos, and complains on the console where its library is absent.
        if (!connection.ShouldSerialize("GSS Encryption Mode"))
            connection.GssEncryptionMode = GssEncryptionMode.Disable;
        return services
            .AddSingleton(_ => NpgsqlDataSource.Create(connection))
            .AddDbContext<WallfluxDb>((provider, options) => options.UseNpgsql(provider.GetRequiredService<NpgsqlDataSource>()));
    }

    /// <summary>Brings both schemas up to date and applies a configured key. Processes that start together take turns.</summary>
    public static async Task PrepareAsync(IServiceProvider services, Settings settings)
    {
        await using var scope = services.CreateAsyncScope();
        var dataSource = services.GetRequiredService<NpgsqlDataSource>();
        try
        {
            // The lock lasts as long as this transaction, which does nothing else.
            await using var guard = await dataSource.OpenConnectionAsync();
            await using var held = await guard.BeginTransactionAsync();
            await using (var wait = new NpgsqlCommand($"SELECT pg_advisory_xact_lock({SchemaLock})", guard) { CommandTimeout = 0 })
                await wait.ExecuteNonQueryAsync();

            await scope.ServiceProvider.GetRequiredService<WallfluxDb>().Database.MigrateAsync();
            await using (var connection = await dataSource.OpenConnectionAsync())
                WorkerSetup.InstallQueueSchema(connection);
            if (settings is { ServesApi: true, BootstrapKey: { } key })
                await scope.ServiceProvider.GetRequiredService<FirstTenant>().SetKeyAsync(key);

            // The first use makes the key that seals cookies. Outside the lock, two processes could each make one that the other has not read.
            if (settings.ServesApi)
                services.GetDataProtector(nameof(Database)).Protect([]);
        }
        catch (Exception exception) when (exception is NpgsqlException or SocketException || exception.IsDatabaseOutage())
        {
            var target = new NpgsqlConnectionStringBuilder(dataSource.ConnectionString);
            throw new StartupException(
                $"The database \"{target.Database}\" at {target.Host}:{target.Port} cannot be used: {exception.GetBaseException().Message.TrimEnd('.')}. " +
                "Check ConnectionStrings__Wallflux, that PostgreSQL is running, and that the database exists and belongs to that user.");
        }
    }
}
