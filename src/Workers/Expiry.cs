using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers;

/// <summary>Deletes expired idempotency keys, and old entries of the delivery log.</summary>
internal sealed class Expiry(IServiceScopeFactory scopes, TimeProvider clock, ILogger<Expiry> logger) : Chore(scopes, clock, logger)
{
    private const int DaysOfDeliveries = 30;

    protected override async Task<TimeSpan> RunAsync(WallfluxDb db, DateTimeOffset now, CancellationToken stopping)
    {
        var oldest = now.AddDays(-DaysOfDeliveries);
        await db.RememberedReplies.Where(reply => reply.ExpiresAt <= now).ExecuteDeleteAsync(stopping);
        await db.WebhookDeliveries.Where(delivery => delivery.CreatedAt < oldest && delivery.NextAttemptAt == null).ExecuteDeleteAsync(stopping);
        return TimeSpan.FromMinutes(10);
    }
}
