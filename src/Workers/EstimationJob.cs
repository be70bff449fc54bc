using Hangfire;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers.Telemetry;

namespace Wallflux.Workers;

/// <summary>
/// Redeems one ticket. Queued tickets store this type's assembly and full name, and the name and parameters of
/// <see cref="RunAsync"/>: none of them may change.
/// </summary>
internal sealed partial class EstimationJob(
    WallfluxDb db, MethodRegistry methods, CoreBudget cores, WorkerSettings settings, TimeProvider clock, EstimationTelemetry telemetry, ILogger<EstimationJob> logger)
{
    public const int MaxLostAttempts = 3;

    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);

    /// <param name="stopping">Supplied by Hangfire; fires at shutdown.</param>
    // Only a database outage fails a ticket, and the sweeper then issues another.
    [AutomaticRetry(Attempts = 0, OnAttemptsExceeded = AttemptsExceededAction.Delete)]
    public async Task RunAsync(bool isLong, CancellationToken stopping)
    {
        var waiting = await db.Waiting(isLong).Take(cores.Cores).CountAsync(stopping);
        if (waiting == 0)
            return;
        using var lease = await cores.TakeAsync(isLong, waiting, stopping);
        if (await EstimationClaim.TakeNextAsync(db, clock, isLong) is not { } claim)
            return;
        try
        {
            await telemetry.ObserveAsync(claim.Estimation, () => AttemptAsync(claim, lease, stopping));
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            await claim.ReleaseAsync();
            throw new OperationCanceledException(stopping);
        }
    }

    /// <summary>Repeats a step until the database answers, so that an outage costs neither the work done nor an attempt.</summary>
    private async Task ThroughOutagesAsync(Func<Task> step, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await step();
                return;
            }
            catch (Exception exception) when (exception.IsDatabaseOutage())
            {
                await Task.Delay(ReportInterval, clock, stopping);
            }
        }
    }

    private Task FailAsync(EstimationClaim claim, string code, string detail, CancellationToken stopping) =>
        ThroughOutagesAsync(() => claim.FailAsync(code, detail), stopping);

    private async Task AttemptAsync(EstimationClaim claim, CoreBudget.Lease lease, CancellationToken stopping)
    {
        var estimation = claim.Estimation;
        if (estimation.LostAttempts >= MaxLostAttempts)
        {
            await FailAsync(
                claim,
                "workerCrashed",
                $"The worker stopped without warning {MaxLostAttempts} times while running this estimation, perhaps for lack of memory. " +
                "Try a shorter window or fewer draws, or ask the operator to look at the workers.",
                stopping);
            return;
        }

        try
        {
            var method = methods.Find(estimation.Method) ?? throw new UnusableDataException(
                "unknownMethod", $"The worker has no method named {estimation.Method}. Ask the operator to upgrade the workers, then run it again.");
            Survey? survey = null;
            await ThroughOutagesAsync(async () => survey = await LoadSurveyAsync(estimation, stopping), stopping);
            if (survey is not null && await ComputeAsync(claim, method, survey, lease, stopping) is { } output)
                await ThroughOutagesAsync(() => claim.SucceedAsync(output, method.Description.Version), stopping);
        }
        catch (UnusableDataException unusable)
        {
            await FailAsync(claim, unusable.Code, unusable.Message, stopping);
        }
        catch (Exception exception) when (!stopping.IsCancellationRequested)
        {
            LogFailure(exception, estimation.Id, estimation.CampaignId);
            var detail = $"The estimation met a fault in the service. Your data are safe: give the operator the id {estimation.Id}, or try another method.";
            await FailAsync(claim, "internalError", detail, stopping);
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
    private async Task<MethodOutput?> ComputeAsync(EstimationClaim claim, IEstimationMethod method, Survey survey, CoreBudget.Lease lease, CancellationToken stopping)
    {
        var options = WallfluxJson.Read(claim.Estimation.Options, method.OptionsType);
        var latest = new LatestProgress();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        void Report(EstimationProgress progress)
        {
            latest.Set(progress);
            lease.WaitWhilePaused(stop.Token);
        }

        var context = new EstimationContext(claim.Estimation.Seed, lease.Threads, Report, stop.Token);
        var began = clock.GetTimestamp();
        var run = Task.Factory.StartNew(
            () => method.Estimate(survey, options, context), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            while (await Task.WhenAny(run, Task.Delay(ReportInterval, clock, CancellationToken.None)) != run)
            {
                if (!await StillHeldAsync(claim, latest.Get()))
                    return null;
                if (clock.GetElapsedTime(began) > settings.TimeLimit)
                {
                    throw new UnusableDataException(
                        "timeLimit",
                        $"The estimation was stopped at the limit of {settings.TimeLimit.TotalSeconds:0} s. " +
                        "Try a shorter window or fewer draws, or ask the operator to raise Wallflux__Workers__TimeLimitSeconds.");
                }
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
