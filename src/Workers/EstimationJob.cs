using Hangfire;
using Hangfire.Server;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers;

/// <summary>
/// Runs one estimation. Queued jobs store this type's assembly and full name, and the name and parameters of
/// <see cref="RunAsync"/>: none of them may change.
/// </summary>
internal sealed partial class EstimationJob(WallfluxDb db, MethodRegistry methods, CoreBudget cores, TimeProvider clock, ILogger<EstimationJob> logger)
{
    public const int MaxLostAttempts = 3;

    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);

    /// <param name="stopping">Supplied by Hangfire; fires at shutdown, and when another worker takes the job over.</param>
    // A method's own failure ends the estimation, so only a database outage reaches these retries.
    [AutomaticRetry(Attempts = 5, DelaysInSeconds = [1, 5, 15, 60, 300])]
    public async Task RunAsync(Guid estimationId, CancellationToken stopping)
    {
        var queued = db.Estimations.Where(row => row.State == EstimationState.Queued).Take(cores.Cores);
        using var lease = await cores.TakeAsync(() => queued.CountAsync(stopping), stopping);
        if (await EstimationClaim.TakeAsync(db, clock, estimationId) is { } claim)
            await AttemptAsync(claim, lease.Threads, stopping);

        // Still unfinished, so another worker has taken over. Returning would mark the job done under its feet.
        if (await db.Estimations.Unfinished().AnyAsync(row => row.Id == estimationId, CancellationToken.None))
            throw new JobAbortedException();
    }

    private async Task AttemptAsync(EstimationClaim claim, int threads, CancellationToken stopping)
    {
        var estimation = claim.Estimation;
        if (claim.LostAttempts >= MaxLostAttempts)
        {
            await claim.FailAsync(
                "workerCrashed",
                $"The worker stopped without warning {MaxLostAttempts} times while running this estimation, perhaps for lack of memory. " +
                "Try a shorter window or fewer draws, or ask the operator to look at the workers.");
            return;
        }

        try
        {
            var method = methods.Find(estimation.Method) ?? throw new UnusableDataException(
                "unknownMethod", $"The worker has no method named {estimation.Method}. Ask the operator to upgrade the workers, then run it again.");
            if (await LoadSurveyAsync(estimation, stopping) is { } survey && await ComputeAsync(claim, method, survey, threads, stopping) is { } output)
                await claim.SucceedAsync(output, method.Description.Version);
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            await claim.ReleaseAsync();
            throw new OperationCanceledException(stopping);
        }
        catch (UnusableDataException unusable)
        {
            await claim.FailAsync(unusable.Code, unusable.Message);
        }
        catch (Exception exception) when (!exception.IsDatabaseOutage())
        {
            LogFailure(exception, estimation.Id, estimation.CampaignId);
            await claim.FailAsync(
                "internalError", $"The estimation met a fault in the service. Your data are safe: give the operator the id {estimation.Id}, or try another method.");
        }
    }

    /// <summary>Null where the campaign has been deleted.</summary>
    private async Task<Survey?> LoadSurveyAsync(Estimation estimation, CancellationToken stopping)
    {
        var stored = await db.Campaigns
            .Where(campaign => campaign.Id == estimation.CampaignId)
            .SelectMany(campaign => campaign.Records.Where(record => record.Version == estimation.DataVersion), (campaign, record) => new { campaign.Spec, record.Samples })
            .SingleOrDefaultAsync(stopping);
        if (stored is null)
            return null;
        var window = Blobs.UnpackRecord(stored.Samples).Between(estimation.From, estimation.To)
            ?? throw new InvalidOperationException("An estimation was queued for a window without samples.");
        return CampaignSpec.FromStored(stored.Spec).ToSurvey(window);
    }

    /// <summary>Runs the method while reporting its progress. Null where the claim ended first, which stops the method.</summary>
    private async Task<MethodOutput?> ComputeAsync(EstimationClaim claim, IEstimationMethod method, Survey survey, int threads, CancellationToken stopping)
    {
        var options = WallfluxJson.Read(claim.Estimation.Options, method.OptionsType);
        var latest = new LatestProgress();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var context = new EstimationContext(claim.Estimation.Seed, threads, latest.Set, stop.Token);
        var run = Task.Factory.StartNew(
            () => method.Estimate(survey, options, context), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            while (await Task.WhenAny(run, Task.Delay(ReportInterval, clock, CancellationToken.None)) != run)
            {
                if (!await StillHeldAsync(claim, latest.Get()))
                    return null;
            }

            return await run;
        }
        catch (AggregateException parallel) when (parallel.Flatten().InnerException is UnusableDataException unusable)
        {
            throw unusable;
        }
        finally
        {
            // The cores are not free until the method has really stopped.
            await stop.CancelAsync();
            await Task.WhenAny(run);
        }
    }

    private static async Task<bool> StillHeldAsync(EstimationClaim claim, EstimationProgress progress)
    {
        try
        {
            return await claim.ReportAsync(progress);
        }
        catch (Exception exception) when (exception.IsDatabaseOutage())
        {
            // The database may be back before the work is done, and the final write checks the claim anyway.
            return true;
        }
    }

    [LoggerMessage(LogLevel.Error, "Estimation {EstimationId} of campaign {CampaignId} failed.")]
    private partial void LogFailure(Exception exception, Guid estimationId, Guid campaignId);

    private sealed class LatestProgress
    {
        private readonly Lock gate = new();
        private EstimationProgress latest = new("starting", 0);

        public void Set(EstimationProgress progress)
        {
            lock (gate)
                latest = double.IsFinite(progress.Fraction) ? progress : latest;
        }

        public EstimationProgress Get()
        {
            lock (gate)
                return latest;
        }
    }
}
