using Microsoft.EntityFrameworkCore;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers;

/// <summary>
/// One attempt's right to write to an estimation. A cancel, a delete or a later claim ends the right, after which every write
/// here changes nothing. Writes take no cancellation token, since they must land during a shutdown too.
/// </summary>
internal sealed class EstimationClaim
{
    private readonly WallfluxDb db;
    private readonly TimeProvider clock;

    private EstimationClaim(WallfluxDb db, TimeProvider clock, Estimation estimation) => (this.db, this.clock, Estimation) = (db, clock, estimation);

    /// <summary>The row as it stood just before the claim.</summary>
    public Estimation Estimation { get; }

    /// <summary>A row that was still running when claimed belonged to an attempt that never reported back.</summary>
    public int LostAttempts => Estimation.LostAttempts + (Estimation.State == EstimationState.Running ? 1 : 0);

    private int Attempt => Estimation.Attempt + 1;

    private IQueryable<Estimation> Held =>
        db.Estimations.Where(row => row.Id == Estimation.Id && row.Attempt == Attempt && row.State == EstimationState.Running);

    /// <summary>Null where the estimation is finished, deleted, or was claimed by another worker in the same instant.</summary>
    public static async Task<EstimationClaim?> TakeAsync(WallfluxDb db, TimeProvider clock, Guid id)
    {
        var unfinished = db.Estimations.Unfinished().Where(row => row.Id == id);
        if (await unfinished.SingleOrDefaultAsync() is not { } estimation)
            return null;
        var claim = new EstimationClaim(db, clock, estimation);
        var now = clock.GetUtcNow();
        var claimed = await unfinished.Where(row => row.Attempt == estimation.Attempt).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.State, EstimationState.Running)
            .SetProperty(row => row.Attempt, claim.Attempt)
            .SetProperty(row => row.LostAttempts, claim.LostAttempts)
            .SetProperty(row => row.Stage, "starting")
            .SetProperty(row => row.Progress, 0)
            .SetProperty(row => row.StartedAt, now));
        return claimed == 1 ? claim : null;
    }

    /// <summary>Returns whether the claim still holds.</summary>
    public async Task<bool> ReportAsync(EstimationProgress progress) => await Held.ExecuteUpdateAsync(set => set
        .SetProperty(row => row.Stage, progress.Stage)
        .SetProperty(row => row.Progress, row => Math.Max(row.Progress, progress.Fraction))) == 1;

    public async Task SucceedAsync(MethodOutput output, int methodVersion)
    {
        var (result, now) = (WallfluxJson.Write(output.Result), clock.GetUtcNow());
        await using var transaction = await db.Database.BeginTransactionAsync();
        var held = await Held.ExecuteUpdateAsync(set => set
            .SetProperty(row => row.State, EstimationState.Succeeded)
            .SetProperty(row => row.MethodVersion, methodVersion)
            .SetProperty(row => row.Result, result)
            .SetProperty(row => row.Stage, (string?)null)
            .SetProperty(row => row.Progress, 1)
            .SetProperty(row => row.FinishedAt, now));
        if (held == 0)
            return;
        if (output.Fit is { } fit)
            db.EstimationOutputs.Add(new() { EstimationId = Estimation.Id, Kind = OutputKind.Fit, Content = Blobs.Pack(fit) });
        if (output.Draws is { } draws)
            db.EstimationOutputs.Add(new() { EstimationId = Estimation.Id, Kind = OutputKind.Draws, Content = Blobs.Pack(draws) });
        await db.SaveChangesAsync();
        await transaction.CommitAsync();
    }

    public Task FailAsync(string code, string detail)
    {
        var (text, now) = (StoredText.Clean(detail), clock.GetUtcNow());
        return Held.ExecuteUpdateAsync(set => set
            .SetProperty(row => row.State, EstimationState.Failed)
            .SetProperty(row => row.ErrorCode, code)
            .SetProperty(row => row.ErrorDetail, text)
            .SetProperty(row => row.Stage, (string?)null)
            .SetProperty(row => row.FinishedAt, now));
    }

    /// <summary>Hands the estimation back, so that an orderly stop does not count as a lost attempt.</summary>
    public Task ReleaseAsync() => Held.ExecuteUpdateAsync(set => set
        .SetProperty(row => row.State, EstimationState.Queued)
        .SetProperty(row => row.Stage, (string?)null)
        .SetProperty(row => row.Progress, 0)
        .SetProperty(row => row.StartedAt, (DateTimeOffset?)null));
}
