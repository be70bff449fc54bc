using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers.Telemetry;

/// <summary>Gives each attempt at an estimation a span, a log scope, a closing log line and its metrics.</summary>
public sealed partial class EstimationTelemetry
{
    /// <summary>The name of the meter and of the activity source.</summary>
    public const string Name = "Wallflux";

    private const string Interrupted = "interrupted";

    private static readonly ActivitySource Source = new(Name);
    private static readonly InstrumentAdvice<double> Seconds = new() { HistogramBucketBoundaries = [0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300, 1800] };
    private static readonly Func<ILogger, Guid, Guid, IDisposable?> Scope = LoggerMessage.DefineScope<Guid, Guid>("Campaign {CampaignId}, estimation {EstimationId}");

    private readonly IServiceScopeFactory scopes;
    private readonly TimeProvider clock;
    private readonly ILogger logger;
    private readonly Histogram<double> duration, wait;
    private readonly Counter<long> failures;

    public EstimationTelemetry(IMeterFactory meters, IServiceScopeFactory scopes, TimeProvider clock, ILogger<EstimationTelemetry> logger)
    {
        (this.scopes, this.clock, this.logger) = (scopes, clock, logger);
        var meter = meters.Create(Name);
        duration = meter.CreateHistogram("wallflux.estimation.duration", "s", "From a worker's claim to the stored outcome.", advice: Seconds);
        wait = meter.CreateHistogram("wallflux.estimation.wait", "s", "From the request to a worker's claim.", advice: Seconds);
        failures = meter.CreateCounter<long>("wallflux.estimation.failures", "{estimation}", "Estimations that ended as failed.");
    }

    internal async Task ObserveAsync(Estimation estimation, Func<Task> attempt)
    {
        using var scope = Scope(logger, estimation.CampaignId, estimation.Id);
        KeyValuePair<string, object?> method = new("wallflux.method", estimation.Method);
        using var span = Source.StartActivity(
            ActivityKind.Consumer, name: $"estimate {estimation.Method}",
            tags: [method, new("wallflux.campaign.id", estimation.CampaignId.ToString()), new("wallflux.estimation.id", estimation.Id.ToString())]);
        wait.Record(Math.Max(0, (clock.GetUtcNow() - estimation.CreatedAt).TotalSeconds), method);
        var started = clock.GetTimestamp();
        try
        {
            await attempt();
        }
        finally
        {
            var seconds = clock.GetElapsedTime(started).TotalSeconds;
            var (outcome, error) = await OutcomeAsync(estimation.Id);
            duration.Record(seconds, method, new("wallflux.outcome", outcome));
            span?.SetTag("wallflux.outcome", outcome);
            if (error is not null)
            {
                failures.Add(1, method, new("error.type", error));
                span?.SetTag("error.type", error).SetStatus(ActivityStatusCode.Error);
            }

            LogEnd(estimation.Id, estimation.CampaignId, estimation.Method, outcome, seconds, error);
        }
    }

    // Read from the row, since a cancel, a delete or a takeover in another process may have decided it.
    private async Task<(string Outcome, string? Error)> OutcomeAsync(Guid id)
    {
        try
        {
            await using var scope = scopes.CreateAsyncScope();
            var row = await scope.ServiceProvider.GetRequiredService<WallfluxDb>().Estimations
                .Where(row => row.Id == id).Select(row => new { row.State, row.ErrorCode }).SingleOrDefaultAsync();
            return row?.State switch
            {
                EstimationState.Succeeded => ("succeeded", null),
                EstimationState.Failed => ("failed", row.ErrorCode),
                EstimationState.Cancelled or null => ("cancelled", null),
                _ => (Interrupted, null),
            };
        }
        catch (Exception exception) when (exception is ObjectDisposedException || exception.IsDatabaseOutage())
        {
            return (Interrupted, null);
        }
    }

    [LoggerMessage(LogLevel.Information, "Estimation {EstimationId} of campaign {CampaignId} by {Method}: {Outcome} after {Seconds:F2} s, error {ErrorCode}.")]
    private partial void LogEnd(Guid estimationId, Guid campaignId, string method, string outcome, double seconds, string? errorCode);
}
