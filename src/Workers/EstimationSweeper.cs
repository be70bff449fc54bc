using Hangfire;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers;

/// <summary>
/// Sees that every estimation ends: queues again those whose worker has fallen silent, and replaces missing tickets.
/// It runs in every worker process, outside Hangfire, whose losses it repairs.
/// </summary>
internal sealed partial class EstimationSweeper(
    IServiceScopeFactory scopes, JobStorage storage, IBackgroundJobClient jobs, WorkerSettings settings, TimeProvider clock, ILogger<EstimationSweeper> logger)
    : BackgroundService
{
    private const int MostTicketsAtOnce = 100;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly Dictionary<bool, long> missingBefore = new() { [false] = 0, [true] = 0 };
    private long? failedAt;

    // After an outage every worker looks silent, until it has had time to report.
    private bool FailedLately => failedAt is { } failed && clock.GetElapsedTime(failed) < settings.TakeoverTimeout;

    // A start that fails cancels the token too, and the host would log that as a fault of this service.
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await SweepAsync(stoppingToken);
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
        }
    }

    private async Task SweepAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await using var scope = scopes.CreateAsyncScope();
                var db = scope.ServiceProvider.GetRequiredService<WallfluxDb>();
                if (!FailedLately)
                    await TakeBackAbandonedAsync(db, stoppingToken);
                await ReplaceTicketsAsync(db, isLong: false, stoppingToken);
                await ReplaceTicketsAsync(db, isLong: true, stoppingToken);
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                if (!FailedLately)
                    LogFailure(exception.GetBaseException().Message);
                failedAt = clock.GetTimestamp();
            }
        }
    }

    private async Task TakeBackAbandonedAsync(WallfluxDb db, CancellationToken stopping)
    {
        var abandoned = await db.Estimations.FromSql($"""
            UPDATE estimations
            SET state = 'Queued', lost_attempts = lost_attempts + 1, turn = NULL, stage = NULL, progress = 0, started_at = NULL
            WHERE id IN (
                SELECT id FROM estimations
                WHERE state = 'Running' AND greatest(heartbeat_at, pg_postmaster_start_time()) < now() - {settings.TakeoverTimeout}
                FOR NO KEY UPDATE SKIP LOCKED)
            RETURNING *
            """).AsNoTracking().ToListAsync(stopping);
        foreach (var estimation in abandoned)
        {
            LogTakeover(estimation.Id, estimation.CampaignId);
            jobs.IssueTicket(estimation.IsLong);
        }
    }

    /// <summary>A ticket held by a process with no free core counts as missing too, so that an idle process gets the work.</summary>
    private async Task ReplaceTicketsAsync(WallfluxDb db, bool isLong, CancellationToken stopping)
    {
        var waiting = await db.Waiting(isLong).CountAsync(stopping);
        var missing = waiting == 0 ? 0 : waiting - storage.GetMonitoringApi().EnqueuedCount(EstimationQueues.Name(isLong));

        // A ticket is also missing for the instant between its fetch and its claim, so one sighting is not enough.
        var due = Math.Clamp(Math.Min(missing, missingBefore[isLong]), 0, MostTicketsAtOnce);
        missingBefore[isLong] = missing - due;
        for (var issued = 0; issued < due; issued++)
            jobs.IssueTicket(isLong);
    }

    [LoggerMessage(LogLevel.Warning, "The worker of estimation {EstimationId} of campaign {CampaignId} has fallen silent. It is queued again.")]
    private partial void LogTakeover(Guid estimationId, Guid campaignId);

    [LoggerMessage(LogLevel.Warning, "The queues cannot be checked, and will be tried every second: {Reason}")]
    private partial void LogFailure(string reason);
}
