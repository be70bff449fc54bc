using System.Threading.RateLimiting;
using Wallflux.Api.Errors;

namespace Wallflux.Api.Limits;

/// <summary>One request's turn to buffer and compute. It is taken before the body is read, so a waiting request costs next to no memory.</summary>
internal sealed class UploadSlot(RequestLimiters limiters) : IDisposable
{
    private RateLimitLease? ofTenant, ofProcess;

    public async Task TakeAsync(Guid tenantId, CancellationToken cancellation)
    {
        ofTenant = await limiters.TenantUploads.AcquireAsync(tenantId, 1, cancellation);
        if (!ofTenant.IsAcquired)
            throw new ProblemException(429, "rateLimited", $"The tenant has {RequestLimiters.MostWaitingUploads} uploads waiting. Send fewer at once.") { RetryAfterSeconds = 5 };
        ofProcess = await limiters.AllUploads.AcquireAsync(1, cancellation);
    }

    /// <summary>Gives the turn up. A request that goes on to wait for results calls this early.</summary>
    public void Dispose()
    {
        ofProcess?.Dispose();
        ofTenant?.Dispose();
        (ofTenant, ofProcess) = (null, null);
    }
}
