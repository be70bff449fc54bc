using Hangfire;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers.Webhooks;

/// <summary>Queues a job for each delivery that is due. A tenant has few at a time, so its slow receiver cannot take every sender.</summary>
internal sealed class DeliveryDispatcher(IServiceScopeFactory scopes, IBackgroundJobClient jobs, TimeProvider clock, ILogger<DeliveryDispatcher> logger)
    : Chore(scopes, clock, logger)
{
    private const int MostAtOncePerTenant = 2;

    private static readonly TimeSpan LeaseTime = TimeSpan.FromMinutes(2), BusyPause = TimeSpan.FromMilliseconds(100), IdlePause = TimeSpan.FromMilliseconds(500);

    protected override async Task<TimeSpan> RunAsync(WallfluxDb db, DateTimeOffset now, CancellationToken stopping)
    {
        if (!await db.WebhookDeliveries.AnyAsync(row => row.NextAttemptAt <= now, stopping))
            return IdlePause;

        using var transaction = AmbientTransaction.Begin();
        var leased = await db.WebhookDeliveries.FromSql($"""
            WITH due AS (
                SELECT d.id, row_number() OVER (PARTITION BY w.tenant_id ORDER BY d.leased_until NULLS LAST, d.next_attempt_at) AS place
                FROM webhook_deliveries d JOIN webhooks w ON w.id = d.webhook_id WHERE d.next_attempt_at <= {now}),
            free AS (
                SELECT id FROM webhook_deliveries
                WHERE id IN (SELECT id FROM due WHERE place <= {MostAtOncePerTenant}) AND next_attempt_at <= {now} AND (leased_until IS NULL OR leased_until < {now})
                FOR UPDATE SKIP LOCKED)
            UPDATE webhook_deliveries SET lease = lease + 1, leased_until = {now + LeaseTime} WHERE id IN (SELECT id FROM free) RETURNING *
            """).ToListAsync(stopping);
        foreach (var (id, lease) in leased.Select(delivery => (delivery.Id, delivery.Lease)))
            jobs.Enqueue<DeliveryJob>(job => job.RunAsync(id, lease, CancellationToken.None));
        transaction.Complete();
        return BusyPause;
    }
}
