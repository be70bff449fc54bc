using System.Threading.RateLimiting;
using Wallflux.Api.Admin;

namespace Wallflux.Api.Limits;

/// <summary>The process's counts of each tenant's requests.</summary>
internal sealed class RequestLimiters(TenancySettings settings) : IDisposable
{
    public const int MostWaitingUploads = 1000;

    private const int BurstSeconds = 10;

    /// <summary>The rate is part of the partition, so a changed limit applies at once.</summary>
    public PartitionedRateLimiter<(Guid TenantId, int Rate)> Requests { get; } = PartitionedRateLimiter.Create<(Guid TenantId, int Rate), (Guid TenantId, int Rate)>(
        caller => RateLimitPartition.GetTokenBucketLimiter(caller, key => new()
        {
            TokenLimit = BurstSeconds * key.Rate,
            TokensPerPeriod = key.Rate,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        }));

    /// <summary>A tenant gets half of the slots at most, so its slow or many uploads leave room for others.</summary>
    public PartitionedRateLimiter<Guid> TenantUploads { get; } = PartitionedRateLimiter.Create<Guid, Guid>(
        tenantId => RateLimitPartition.GetConcurrencyLimiter(tenantId, _ => new() { PermitLimit = settings.ConcurrentUploads / 2, QueueLimit = MostWaitingUploads }));

    public ConcurrencyLimiter AllUploads { get; } = new(new() { PermitLimit = settings.ConcurrentUploads, QueueLimit = int.MaxValue });

    public void Dispose()
    {
        Requests.Dispose();
        TenantUploads.Dispose();
        AllUploads.Dispose();
    }
}
