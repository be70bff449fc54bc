using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers;

/// <summary>Database work that every worker process repeats, and that outlasts any failure.</summary>
internal abstract partial class Chore(IServiceScopeFactory scopes, TimeProvider clock, ILogger logger) : BackgroundService
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(5);

    /// <summary>Returns the pause before the next round.</summary>
    protected abstract Task<TimeSpan> RunAsync(WallfluxDb db, DateTimeOffset now, CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            var pause = PauseAfterFailure;
            try
            {
                await using var scope = scopes.CreateAsyncScope();
                pause = await RunAsync(scope.ServiceProvider.GetRequiredService<WallfluxDb>(), clock.GetUtcNow(), stoppingToken);
            }
            catch (Exception exception)
            {
                if (!stoppingToken.IsCancellationRequested && !exception.IsDatabaseOutage())
                    LogFailure(exception);
            }

            await Task.Delay(pause, clock, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(LogLevel.Error, "A round failed, and will be tried again.")]
    private partial void LogFailure(Exception exception);
}
