using Microsoft.EntityFrameworkCore;
using Wallflux.Api.OpenApi;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Hosting;

internal sealed record Health(string Status);

internal static class HealthRoutes
{
    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        var health = routes.MapGroup("/health").WithTags("Health");
        health.MapGet("/live", () => new Health("live"))
            .Describe("checkLive", "Check that the process is up", "Needs no key and does not touch the database.");
        health.MapGet("/ready", ReadyAsync)
            .Describe("checkReady", "Check that the database answers", "Needs no key. Answers 503 while PostgreSQL cannot be reached.", 503);
    }

    private static async Task<Health> ReadyAsync(WallfluxDb db, CancellationToken cancellation)
    {
        await db.Tenants.AnyAsync(cancellation);
        return new("ready");
    }
}
