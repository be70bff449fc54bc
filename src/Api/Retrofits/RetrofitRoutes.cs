using System.Security.Claims;
using Wallflux.Api.Auth;
using Wallflux.Api.OpenApi;

namespace Wallflux.Api.Retrofits;

internal static class RetrofitRoutes
{
    public static void MapRetrofits(this IEndpointRouteBuilder v1) =>
        v1.MapGet("/campaigns/{id:guid}/retrofit/{afterId:guid}", CompareAsync).WithTags("Estimations").Describe(
            "compareRetrofit", "Compare a wall before and after a retrofit", "The posterior of the gain in R and the fall in U, from campaign `id` to campaign `afterId`.", 404, 409);

    private static Task<RetrofitComparison> CompareAsync(Guid id, Guid afterId, ClaimsPrincipal user, RetrofitComparer comparer, CancellationToken cancellation) =>
        comparer.CompareAsync(user.TenantId(), id, afterId, cancellation);
}
