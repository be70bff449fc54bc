using System.Security.Claims;
using Wallflux.Api.Admin;
using Wallflux.Api.Auth;
using Wallflux.Api.Errors;
using Wallflux.Api.OpenApi;
using Wallflux.Api.Pages.Support;

namespace Wallflux.Api.Limits;

/// <summary>Holds each tenant to its request rate, and makes uploads, previews and simulations take turns.</summary>
internal sealed class LimitsMiddleware(RequestDelegate next, RequestLimiters limiters, TenancySettings settings)
{
    public async Task InvokeAsync(HttpContext context, UploadSlot slot)
    {
        if (context.User.FindFirst(ApiKeys.TenantClaim) is not null)
        {
            CountRequest(context.User);
            if (HttpMethods.IsPost(context.Request.Method) && context.GetEndpoint()?.Metadata.Any(NeedsSlot) == true)
                await slot.TakeAsync(context.User.TenantId(), context.RequestAborted);
        }

        await next(context);
    }

    private static bool NeedsSlot(object metadata) => metadata is RequestBodyKind.Upload or RequestBodyKind.Simulation or TakesUploadAttribute;

    private void CountRequest(ClaimsPrincipal user)
    {
        var rate = int.TryParse(user.FindFirstValue(ApiKeys.RateClaim), out var own) ? own : settings.Defaults.RequestsPerSecond;
        using var lease = limiters.Requests.AttemptAcquire((user.TenantId(), rate));
        if (!lease.IsAcquired)
            throw new ProblemException(429, "rateLimited", $"The tenant may send {rate} requests a second. Slow down, or ask the operator for a higher limit.") { RetryAfterSeconds = 1 };
    }
}
