using Hangfire;
using Hangfire.PostgreSql;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace Wallflux.Workers;

public static class WorkerSetup
{
    /// <summary>Lets the process enqueue estimations. Needs the <see cref="NpgsqlDataSource"/> that the database context uses.</summary>
    public static IServiceCollection AddEstimationQueue(this IServiceCollection services) => services
        .AddSingleton<JobStorage>(provider => new PostgreSqlStorage(
            new SharedConnections(provider.GetRequiredService<NpgsqlDataSource>()),
            new PostgreSqlStorageOptions
            {
                PrepareSchemaIfNecessary = false,

                // A notification starts a job at once. Polling only finds the jobs of a dead worker.
                EnableLongPolling = true,
                QueuePollInterval = TimeSpan.FromSeconds(2),

                // A live worker keeps renewing its hold, however long the job; a dead one's lapses after this time.
                UseSlidingInvisibilityTimeout = true,
                InvisibilityTimeout = TimeSpan.FromSeconds(30),
            }))
        .AddHangfire(hangfire => hangfire
            .SetDataCompatibilityLevel(CompatibilityLevel.Version_180)
            .UseSimpleAssemblyNameTypeSerializer()
            .UseRecommendedSerializerSettings())
        .AddScoped<EstimationScheduler>();

    /// <summary>Lets the process run estimations.</summary>
    public static IServiceCollection AddEstimationWorkers(this IServiceCollection services, WorkerSettings settings)
    {
        // Methods borrow pool threads for seconds on end, and requests must not wait for the pool to grow.
        ThreadPool.GetMinThreads(out var threads, out var completionThreads);
        ThreadPool.SetMinThreads(threads + (2 * settings.Cores), completionThreads);

        // A server for each queue, so that long jobs cannot occupy the workers of short ones.
        foreach (var queue in new[] { EstimationQueues.Name(isLong: false), EstimationQueues.Name(isLong: true) })
            services.AddHangfireServer(server => (server.Queues, server.WorkerCount) = ([queue], settings.Cores));
        return services
            .AddSingleton(settings)
            .AddSingleton(provider => new CoreBudget(settings.Cores, provider.GetRequiredService<TimeProvider>()))
            .AddScoped<EstimationJob>()
            .AddHostedService<EstimationSweeper>();
    }

    /// <summary>Creates or upgrades Hangfire's tables. Only one process at a time may call this.</summary>
    public static void InstallQueueSchema(NpgsqlConnection connection) => PostgreSqlObjectsInstaller.Install(connection);

    private sealed class SharedConnections(NpgsqlDataSource dataSource) : IConnectionFactory
    {
        public NpgsqlConnection GetOrCreateConnection() => dataSource.CreateConnection();
    }
}
