using Wallflux.Tests.Support;

namespace Wallflux.Infrastructure.Tests.EmbeddedPostgres;

public sealed class TestPostgresTests(TestPostgres postgres)
{
    [Fact]
    public async Task Each_database_starts_empty()
    {
        var first = await postgres.CreateDatabaseAsync();
        await Sql.RunAsync(first, "CREATE TABLE walls (name text)");
        var second = await postgres.CreateDatabaseAsync();

        const string CountTables = "SELECT count(*) FROM pg_tables WHERE schemaname = 'public'";
        Assert.Equal(1L, await Sql.RunAsync(first, CountTables));
        Assert.Equal(0L, await Sql.RunAsync(second, CountTables));
    }
}
