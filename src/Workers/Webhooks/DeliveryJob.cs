using Hangfire;
using Microsoft.EntityFrameworkCore;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Infrastructure.Webhooks;

namespace Wallflux.Workers.Webhooks;

/// <summary>Makes one attempt at a delivery. Queued jobs store this type's full name and the signature of <see cref="RunAsync"/>: neither may change.</summary>
internal sealed class DeliveryJob(WallfluxDb db, WebhookSender sender, TimeProvider clock)
{
    public const string Queue = "webhooks";

    private const int Gone = 410;

    private static readonly int[] PausesInSeconds = [5, 30, 300, 1800, 7200, 18_000, 36_000, 72_000, 86_400];

    /// <summary>The wait before the next attempt; null where there is to be none.</summary>
    public static TimeSpan? PauseAfter(IReadOnlyList<DeliveryAttempt> attempts) =>
        attempts[^1] is { Error: null } or { Status: Gone } || attempts.Count > PausesInSeconds.Length ? null : TimeSpan.FromSeconds(PausesInSeconds[attempts.Count - 1]);

    // A job that fails is replaced when its lease runs out.
    [Queue(Queue)]
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public async Task RunAsync(Guid deliveryId, int lease, CancellationToken stopping)
    {
        var held = db.WebhookDeliveries.Where(row => row.Id == deliveryId && row.Lease == lease && row.LeasedUntil != null);
        if (await held.Include(row => row.Webhook).SingleOrDefaultAsync(stopping) is not { } delivery)
            return;
        DeliveryAttempt[] attempts = [.. (DeliveryAttempt[])WallfluxJson.Read(delivery.Attempts, typeof(DeliveryAttempt[])), await sender.SendAsync(delivery, stopping)];

        // Jitter keeps the events of one outage from all returning at once.
        var next = clock.GetUtcNow() + (PauseAfter(attempts) * (1 + (0.1 * Random.Shared.NextDouble())));
        var state = attempts[^1].Error is null ? DeliveryState.Delivered : next is null ? DeliveryState.Failed : DeliveryState.Pending;
        var log = WallfluxJson.Write(attempts);
        await held.ExecuteUpdateAsync(
            set => set
                .SetProperty(row => row.State, state)
                .SetProperty(row => row.Attempts, log)
                .SetProperty(row => row.NextAttemptAt, next)
                .SetProperty(row => row.LeasedUntil, (DateTimeOffset?)null),
            CancellationToken.None);
    }
}
