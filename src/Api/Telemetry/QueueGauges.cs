using System.Diagnostics.Metrics;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers.Telemetry;

namespace Wallflux.Api.Telemetry;

/// <summary>The state of the whole queue, read from the database only when a collector asks.</summary>
internal sealed class QueueGauges(IMeterFactory meters, IServiceScopeFactory scopes, TimeProvider clock) : IHostedService
{
    public Task StartAsync(CancellationToken cancellationToken)
    {
        var meter = meters.Create(EstimationTelemetry.Name);
        meter.CreateObservableGauge("wallflux.queue.depth", () => Read(EstimationState.Queued, rows => rows.Count()), "{estimation}", "Estimations that wait for a worker.");
        meter.CreateObservableGauge("wallflux.queue.running", () => Read(EstimationState.Running, rows => rows.Count()), "{estimation}", "Estimations that a worker holds.");
        meter.CreateObservableGauge("wallflux.queue.age", () => Read(EstimationState.Queued, OldestSeconds), "s", "How long the oldest queued estimation has waited.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    private double OldestSeconds(IQueryable<Estimation> rows) =>
        rows.Min(row => (DateTimeOffset?)row.CreatedAt) is { } oldest ? Math.Max(0, (clock.GetUtcNow() - oldest).TotalSeconds) : 0;

    private IEnumerable<Measurement<double>> Read(EstimationState state, Func<IQueryable<Estimation>, double> measure)
    {
        try
        {
            using var scope = scopes.CreateScope();
            return [new(measure(scope.ServiceProvider.GetRequiredService<WallfluxDb>().Estimations.Unfinished().Where(row => row.State == state)))];
        }
        catch (Exception exception) when (exception is ObjectDisposedException || exception.IsDatabaseOutage())
        {
            // A gap in the series is truer than a zero.
            return [];
        }
    }
}
