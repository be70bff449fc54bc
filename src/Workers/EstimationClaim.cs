using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Infrastructure.Webhooks;

namespace Wallflux.Workers;

/// <summary>
/// One attempt's right to write to an estimation. A cancel, a delete or a takeover ends the right, after which every write
/// here changes nothing. Writes take no cancellation token, since they must land during a shutdown too.
/// </summary>
internal sealed class EstimationClaim
{
    private readonly WallfluxDb db;
    private readonly TimeProvider clock;

    private EstimationClaim(WallfluxDb db, TimeProvider clock, Estimation estimation) => (this.db, this.clock, Estimation) = (db, clock, estimation);

    /// <summary>The row as the claim left it.</summary>
    public Estimation Estimation { get; }

    private IQueryable<Estimation> Held =>
        db.Estimations.Where(row => row.Id == Estimation.Id && row.Attempt == Estimation.Attempt && row.State == EstimationState.Running);

    /// <summary>Claims the estimation whose turn it is. Null where none waits.</summary>
    public static async Task<EstimationClaim?> TakeNextAsync(WallfluxDb db, TimeProvider clock, bool isLong)
    {
        var claimed = await db.Estimations.FromSql($"""
            UPDATE estimations
            SET state = 'Running', attempt = attempt + 1, stage = 'starting', progress = 0, started_at = {clock.GetUtcNow()}, heartbeat_at = now()
            WHERE id = (
                SELECT id FROM estimations WHERE state = 'Queued' AND is_long = {isLong}
                ORDER BY turn NULLS FIRST, created_at LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED)
            RETURNING *
            """).AsNoTracking().ToListAsync();
        return claimed is [var estimation] ? new(db, clock, estimation) : null;
    }

    /// <summary>Renews the heartbeat, by the database's clock. Returns whether the claim still holds.</summary>
    public async Task<bool> ReportAsync(EstimationProgress progress) => await Held.ExecuteUpdateAsync(set => set
        .SetProperty(row => row.HeartbeatAt, row => DateTimeOffset.UtcNow)
        .SetProperty(row => row.Stage, progress.Stage)
        .SetProperty(row => row.Progress, row => Math.Max(row.Progress, progress.Fraction))) == 1;

    public Task SucceedAsync(MethodOutput output, int methodVersion)
    {
        var result = WallfluxJson.Write(output.Result);
        List<EstimationOutput> outputs = [];
        if (output.Fit is { } fit)
            outputs.Add(new() { EstimationId = Estimation.Id, Kind = OutputKind.Fit, Content = Blobs.Pack(fit) });
        if (output.Draws is { } draws)
            outputs.Add(new() { EstimationId = Estimation.Id, Kind = OutputKind.Draws, Content = Blobs.Pack(draws) });
        return FinishAsync(EstimationState.Succeeded, outputs, set => set
            .SetProperty(row => row.MethodVersion, methodVersion)
            .SetProperty(row => row.Result, result)
            .SetProperty(row => row.Progress, 1));
    }

    public Task FailAsync(string code, string detail) => FinishAsync(EstimationState.Failed, [], set => set
        .SetProperty(row => row.ErrorCode, code)
        .SetProperty(row => row.ErrorDetail, StoredText.Clean(detail)));

    /// <summary>Hands the estimation back, so that an orderly stop does not count as a lost attempt.</summary>
    public Task ReleaseAsync() => Held.ExecuteUpdateAsync(set => set
        .SetProperty(row => row.State, EstimationState.Queued)
        .SetProperty(row => row.Stage, (string?)null)
        .SetProperty(row => row.Progress, 0)
        .SetProperty(row => row.Turn, (long?)null)
        .SetProperty(row => row.StartedAt, (DateTimeOffset?)null));

    /// <summary>The one place where a worker ends an estimation. It can be called again after an outage.</summary>
    private async Task FinishAsync(EstimationState state, List<EstimationOutput> outputs, Action<UpdateSettersBuilder<Estimation>> outcome)
    {
        var now = clock.GetUtcNow();
        db.ChangeTracker.Clear();
        await using var transaction = await db.Database.BeginTransactionAsync();

        // A worker that freezes here would otherwise keep the row locked against a takeover.
        await db.Database.ExecuteSqlRawAsync("SET LOCAL idle_in_transaction_session_timeout = '20s'");
        var held = await Held.ExecuteUpdateAsync(set => outcome(set
            .SetProperty(row => row.State, state)
            .SetProperty(row => row.Stage, (string?)null)
            .SetProperty(row => row.FinishedAt, now)));
        if (held == 0)
            return;
        db.EstimationOutputs.AddRange(outputs);
        await db.SaveChangesAsync();
        await db.AnnounceFinishedAsync(Estimation.Id);
        await transaction.CommitAsync();
    }
}
