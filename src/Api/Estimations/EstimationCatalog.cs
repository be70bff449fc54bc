using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Errors;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Infrastructure.Webhooks;

namespace Wallflux.Api.Estimations;

/// <summary>Reads, follows and cancels a tenant's estimations. It speaks only to the database, so the job may be in any process.</summary>
internal sealed class EstimationCatalog(WallfluxDb db, MethodRegistry methods, TimeProvider clock)
{
    public static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    // Proxies drop a stream that stays silent for long.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(15);

    public async Task<EstimationView> GetAsync(Guid tenantId, Guid campaignId, Guid id, CancellationToken cancellation) =>
        await FindAsync(tenantId, campaignId, id, cancellation) ?? throw ProblemException.EstimationNotFound(campaignId, id);

    public Task<CampaignResults> ResultsAsync(Guid tenantId, Guid campaignId, CancellationToken cancellation) => ResultsAsync(tenantId, campaignId, null, cancellation);

    /// <param name="precision">The half-width wanted of U, over its estimate.</param>
    public async Task<CampaignResults> ResultsAsync(Guid tenantId, Guid campaignId, double? precision, CancellationToken cancellation)
    {
        if (precision is not (null or (>= 0.005 and <= 1)))
            throw new ProblemException(422, "invalidRequest", "precision must lie from 0.005 to 1. It is a share: 0.1 asks for U within 10 %.");
        var estimations = await Views(db.EstimationsOf(tenantId, campaignId).OrderBy(row => row.CreatedAt).ThenBy(row => row.Id)).ToListAsync(cancellation);
        if (estimations.Count == 0 && !await db.CampaignsOf(tenantId).AnyAsync(campaign => campaign.Id == campaignId, cancellation))
            throw ProblemException.CampaignNotFound(campaignId);
        var latest = estimations
            .Where(estimation => estimation.State == EstimationState.Succeeded)
            .Reverse()
            .OrderByDescending(estimation => estimation.DataVersion)
            .DistinctBy(estimation => estimation.Method)
            .OrderBy(estimation => methods.Find(estimation.Method)?.Description.Rank ?? int.MaxValue)
            .ToArray();
        var best = latest.FirstOrDefault();
        var state = estimations.Select(estimation => Enum.Parse<ResultsState>(estimation.State.ToString())).Append(ResultsState.None).Min();
        return new(state, best?.Result, best?.Method, best?.Id, estimations, MethodComparison.Of(latest), best is null ? null : Advise(best, estimations, precision));
    }

    /// <summary>Leaves a finished estimation as it is.</summary>
    public async Task<EstimationView> CancelAsync(Guid tenantId, Guid campaignId, Guid id, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        using var transaction = AmbientTransaction.Begin();
        var cancelled = await db.EstimationsOf(tenantId, campaignId).Unfinished().Where(row => row.Id == id).ExecuteUpdateAsync(
            set => set
                .SetProperty(row => row.State, EstimationState.Cancelled)
                .SetProperty(row => row.Stage, (string?)null)
                .SetProperty(row => row.FinishedAt, now),
            cancellation);
        if (cancelled > 0)
            await db.AnnounceFinishedAsync(id);
        var estimation = await GetAsync(tenantId, campaignId, id, cancellation);
        transaction.Complete();
        return estimation;
    }

    /// <summary>The estimation now and at each change, until it is finished or deleted.</summary>
    public async IAsyncEnumerable<EstimationView> FollowAsync(Guid tenantId, EstimationView shown, [EnumeratorCancellation] CancellationToken cancellation)
    {
        yield return shown;
        var shownAt = clock.GetTimestamp();
        while (!shown.IsFinished)
        {
            await Task.Delay(PollInterval, clock, cancellation);
            if (await FindAsync(tenantId, shown.CampaignId, shown.Id, cancellation) is not { } now)
                yield break;
            if ((now.State, now.Stage, now.Progress) == (shown.State, shown.Stage, shown.Progress) && clock.GetElapsedTime(shownAt) < LongestSilence)
                continue;
            (shown, shownAt) = (now, clock.GetTimestamp());
            yield return shown;
        }
    }

    public async Task<PosteriorDraws> DrawsAsync(Guid tenantId, Guid campaignId, Guid id, CancellationToken cancellation) =>
        Blobs.UnpackDraws(await OutputAsync(await GetAsync(tenantId, campaignId, id, cancellation), OutputKind.Draws, cancellation));

    public async Task<FittedSeries> FitAsync(Guid tenantId, Guid campaignId, Guid id, CancellationToken cancellation) =>
        Blobs.UnpackFit(await OutputAsync(await GetAsync(tenantId, campaignId, id, cancellation), OutputKind.Fit, cancellation));

    private async Task<byte[]> OutputAsync(EstimationView estimation, OutputKind kind, CancellationToken cancellation)
    {
        if (estimation.State != EstimationState.Succeeded)
        {
            var cure = estimation.IsFinished ? "Start a new one." : "Ask again when it has succeeded.";
            throw new ProblemException(409, "noResult", $"The estimation's state is {WallfluxJson.Write(estimation.State)}, so it has no result. {cure}");
        }

        return await db.EstimationOutputs
            .Where(output => output.EstimationId == estimation.Id && output.Kind == kind)
            .Select(output => output.Content)
            .SingleOrDefaultAsync(cancellation)
            ?? throw (kind == OutputKind.Draws
                ? new ProblemException(404, "noDraws", $"This run of {estimation.Method} drew no posterior. Run a method that samples one, such as lumped with inference \"mcmc\".")
                : new ProblemException(404, "noFit", $"This run of {estimation.Method} fitted no series. Run a method that models the wall, such as lumped."));
    }

    private static StopAdvice? Advise(EstimationView best, List<EstimationView> all, double? precision)
    {
        var history =
            from run in all
            where run.Method == best.Method && run.Result is not null
            group run by run.DataVersion into version
            orderby version.Key
            let result = version.Last().Result!.Read()
            where result.Precision is not null
            select new PrecisionStep(version.Key, result.Precision!.Hours, result.UValue, result.Precision.HalfWidth);
        return StopAdvice.Of(best.Result!.Read(), precision ?? StopAdvice.DefaultPrecision, [.. history]);
    }

    private Task<EstimationView?> FindAsync(Guid tenantId, Guid campaignId, Guid id, CancellationToken cancellation) =>
        Views(db.EstimationsOf(tenantId, campaignId).Where(row => row.Id == id)).SingleOrDefaultAsync(cancellation);

    private static IQueryable<EstimationView> Views(IQueryable<Estimation> rows) =>
        rows.Select(row => EstimationView.Of(row, row.Outputs.OrderBy(output => output.Kind).Select(output => output.Kind).ToList()));
}
