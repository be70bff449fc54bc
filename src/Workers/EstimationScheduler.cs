using Hangfire;
using Microsoft.EntityFrameworkCore;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers;

public sealed class EstimationScheduler(WallfluxDb db, IBackgroundJobClient jobs)
{
    /// <summary>Saves the context's pending changes, the estimations and their tickets: all of them, or none.</summary>
    public async Task SaveAndEnqueueAsync(IReadOnlyList<Estimation> estimations, CancellationToken cancellation)
    {
        // Hangfire cannot join EF's own transaction. It does join an ambient one, on the same physical connection,
        // provided that both draw on one data source and neither holds a connection open meanwhile.
        using var transaction = AmbientTransaction.Begin();
        db.Estimations.AddRange(estimations);
        await db.SaveChangesAsync(cancellation);
        foreach (var estimation in estimations)
        {
            await AssignTurnAsync(estimation, cancellation);
            jobs.IssueTicket(estimation.IsLong);
        }

        transaction.Complete();
    }

    /// <summary>Fair queueing: one turn after the tenant's last waiting estimation or, if it has none, the turn now being served.</summary>
    private Task<int> AssignTurnAsync(Estimation estimation, CancellationToken cancellation) => db.Database.ExecuteSqlAsync(
        $"""
        UPDATE estimations SET turn = (
            SELECT coalesce(max(e.turn) FILTER (WHERE c.tenant_id = (SELECT tenant_id FROM campaigns WHERE id = {estimation.CampaignId})) + 1, min(e.turn), 0)
            FROM estimations e JOIN campaigns c ON c.id = e.campaign_id
            WHERE e.state = 'Queued' AND e.is_long = {estimation.IsLong})
        WHERE id = {estimation.Id}
        """,
        cancellation);
}
