using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests.Harness;

/// <summary>One service for the tests that need no restart. They run one at a time.</summary>
public sealed class SharedService(TestPostgres postgres) : IAsyncLifetime
{
    private ServiceProcess process = null!;

    internal string Database { get; private set; } = "";

    internal ApiClient Api { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Database = await postgres.CreateDatabaseAsync();
        process = ServiceProcess.On(Database);
        Api = await process.ConnectAsync();
    }

    public ValueTask DisposeAsync() => process.DisposeAsync();
}

[CollectionDefinition]
public sealed class OnSharedService : ICollectionFixture<SharedService>;
