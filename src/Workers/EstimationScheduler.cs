using System.Transactions;
using Hangfire;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers;

public sealed class EstimationScheduler(WallfluxDb db, IBackgroundJobClient jobs)
{
    /// <summary>Saves the context's pending changes, the estimations and their jobs: all of them, or none.</summary>
    public async Task SaveAndEnqueueAsync(IReadOnlyList<Estimation> estimations, CancellationToken cancellation)
    {
        // Hangfire cannot join EF's own transaction. It does join an ambient one, on the same physical connection,
        // provided that both draw on one data source and neither holds a connection open meanwhile.
        using var transaction = new TransactionScope(
            TransactionScopeOption.Required,
            new TransactionOptions { IsolationLevel = IsolationLevel.ReadCommitted },
            TransactionScopeAsyncFlowOption.Enabled);
        db.Estimations.AddRange(estimations);
        await db.SaveChangesAsync(cancellation);
        foreach (var id in estimations.Select(estimation => estimation.Id))
            jobs.Enqueue<EstimationJob>(job => job.RunAsync(id, CancellationToken.None));
        transaction.Complete();
    }
}
