using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Caching.Memory;
using Wallflux.Api.Admin;
using Wallflux.Api.Errors;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Limits;

/// <summary>Measures a tenant's storage and queued work, and refuses more than its limits allow. Requests that arrive together can overshoot by what they hold.</summary>
internal sealed class Quotas(WallfluxDb db, TenancySettings settings, IMemoryCache cache)
{
    private const int QueueRetrySeconds = 10;

    private static readonly TimeSpan TallyLifetime = TimeSpan.FromSeconds(30);

    public async Task<UsageView> UsageAsync(Guid tenantId, CancellationToken cancellation) => new(
        await db.CampaignsOf(tenantId).CountAsync(cancellation),
        await EstimationsOf(tenantId).CountAsync(cancellation),
        await EstimationsOf(tenantId).Unfinished().CountAsync(cancellation),
        await StoredBytesAsync(tenantId, cancellation),
        await LimitsAsync(tenantId, cancellation));

    /// <summary>Call before saving: admits these estimations, with the files and records that were added to the context.</summary>
    public async Task AdmitAsync(Guid tenantId, IReadOnlyCollection<Estimation> estimations, CancellationToken cancellation)
    {
        var limits = await LimitsAsync(tenantId, cancellation);
        if (estimations.Count > 0 && await EstimationsOf(tenantId).Unfinished().CountAsync(cancellation) is var unfinished && unfinished + estimations.Count > limits.MaxUnfinishedEstimations)
        {
            var detail = $"The tenant may have {limits.MaxUnfinishedEstimations:N0} estimations queued or running. It has {unfinished:N0}, and this request adds {estimations.Count}. " +
                "Wait for some to finish, cancel some, upload with estimate set to false, or ask the operator for a higher limit.";
            throw new ProblemException(429, "queueQuotaExceeded", detail) { RetryAfterSeconds = QueueRetrySeconds };
        }

        // An estimation's outputs have no size yet, so it needs only that some room is left.
        var bytes = Added<Upload>().Sum(upload => upload.Content.LongLength) + Added<CampaignRecord>().Sum(record => record.Samples.LongLength);
        await AdmitBytesAsync(tenantId, Math.Max(bytes, 1), limits.MaxStoredBytes, cancellation);
    }

    // Measuring visits every row of the tenant. So a recent tally may admit while it is under half the quota, and only a measurement refuses.
    private async Task AdmitBytesAsync(Guid tenantId, long bytes, long most, CancellationToken cancellation)
    {
        var entry = (nameof(Quotas), tenantId);
        if (cache.Get<StrongBox<long>>(entry) is { } tally && Interlocked.Add(ref tally.Value, bytes) <= most / 2)
            return;
        var stored = await StoredBytesAsync(tenantId, cancellation);
        if (stored + bytes > most)
        {
            throw new ProblemException(
                403, "storageQuotaExceeded", $"The tenant holds {stored:N0} of its {most:N0} bytes, and this request does not fit. Delete campaigns, or ask the operator for more room.");
        }

        cache.Set(entry, new StrongBox<long>(stored + bytes), TallyLifetime);
    }

    private IEnumerable<T> Added<T>()
        where T : class => db.ChangeTracker.Entries<T>().Where(entry => entry.State == EntityState.Added).Select(entry => entry.Entity);

    private async Task<TenantLimits> LimitsAsync(Guid tenantId, CancellationToken cancellation)
    {
        var own = await db.Tenants.SingleOrDefaultAsync(tenant => tenant.Id == tenantId, cancellation) ?? throw TenantCatalog.NotFound(tenantId);
        var usual = settings.Defaults;
        return new(own.RequestsPerSecond ?? usual.RequestsPerSecond, own.MaxStoredBytes ?? usual.MaxStoredBytes, own.MaxUnfinishedEstimations ?? usual.MaxUnfinishedEstimations);
    }

    private IQueryable<Estimation> EstimationsOf(Guid tenantId) =>
        db.Estimations.Where(estimation => db.Campaigns.Any(campaign => campaign.Id == estimation.CampaignId && campaign.TenantId == tenantId));

    // PostgreSQL knows a value's length without reading the value.
    private async Task<long> StoredBytesAsync(Guid tenantId, CancellationToken cancellation)
    {
        var campaigns = db.CampaignsOf(tenantId);
        return await campaigns.SelectMany(campaign => campaign.Uploads).Select(upload => (long)upload.Content.Length)
            .Concat(campaigns.SelectMany(campaign => campaign.Records).Select(record => (long)record.Samples.Length))
            .Concat(EstimationsOf(tenantId).SelectMany(estimation => estimation.Outputs).Select(output => (long)output.Content.Length))
            .SumAsync(cancellation);
    }
}
