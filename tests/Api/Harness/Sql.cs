using Npgsql;

namespace Wallflux.Api.Tests.Harness;

internal static class Sql
{
    /// <summary>The first cell of the first row, if any.</summary>
    public static async Task<object?> RunAsync(string database, string sql)
    {
        await using var connection = new NpgsqlConnection(database);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    /// <summary>How many rows uploads and estimations have left, jobs included.</summary>
    public static async Task<long> RowsAsync(string database) => (long)(await RunAsync(database, """
        SELECT (SELECT count(*) FROM campaigns) + (SELECT count(*) FROM uploads) + (SELECT count(*) FROM campaign_records)
             + (SELECT count(*) FROM estimations) + (SELECT count(*) FROM hangfire.job)
        """))!;

    public static string IdIn(string path) => $"'{path[(path.LastIndexOf('/') + 1)..]}'";
}
