using System.Diagnostics;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using Wallflux.Infrastructure.EmbeddedPostgres;

namespace Wallflux.Api.Tests.Fixtures;

/// <summary>PostgreSQL's own client programs, from beside the server that the tests use, or else from PATH.</summary>
internal static class PostgresClient
{
    public static async Task<string> RunAsync(string program, string database, params string[] arguments)
    {
        var server = await BinarySources.FromEnvironment().FindAsync(null, NullLogger.Instance, CancellationToken.None);
        var path = BinarySources.SearchPath().Prepend(server.Folder).Select(folder => (server with { Folder = folder }).PathOf(program)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"This machine has no {program}.");
        var target = new NpgsqlConnectionStringBuilder(database);
        var start = new ProcessStartInfo(path!, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        (start.Environment["PGHOST"], start.Environment["PGPORT"], start.Environment["PGDATABASE"]) = (target.Host, $"{target.Port}", target.Database);
        (start.Environment["PGUSER"], start.Environment["PGPASSWORD"]) = (target.Username, target.Password);
        using var process = Process.Start(start)!;
        var output = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{program}: {output[1]}");
        return output[0];
    }
}
