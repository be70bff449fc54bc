using Microsoft.Extensions.Logging.Abstractions;
using Wallflux.Infrastructure.EmbeddedPostgres;

namespace Wallflux.Benchmarks.Load;

internal static class ScratchDatabase
{
    /// <summary>Gives the work a connection string to a private PostgreSQL that is removed afterwards.</summary>
    public static async Task<T> UseAsync<T>(Func<string, Task<T>> work)
    {
        var folder = Directory.CreateTempSubdirectory("wallflux-benchmark-");
        try
        {
            await using var postgres = await PrivatePostgres.StartAsync(folder.FullName, NullLogger.Instance, CancellationToken.None);
            return await work(postgres.ConnectionString);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
