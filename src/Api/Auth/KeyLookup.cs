using System.Security.Claims;
using Microsoft.EntityFrameworkCore;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Auth;

/// <summary>Who a key stands for. Nothing is cached, so a revoked key stops at once in every process.</summary>
internal sealed class KeyLookup(WallfluxDb db, TimeProvider clock)
{
    /// <summary>Null where the key is unknown, revoked or expired.</summary>
    public Task<ClaimsPrincipal?> FindAsync(string key, CancellationToken cancellation) => FindAsync(ApiKeys.Hash(key), cancellation);

    /// <summary>Looks a key up by its hash, which a session can keep in its place. An id would not do: the bootstrap key keeps its id when it is replaced.</summary>
    public async Task<ClaimsPrincipal?> FindAsync(byte[] hash, CancellationToken cancellation)
    {
        var found = await (
            from key in db.ApiKeys.LiveAt(clock.GetUtcNow())
            join tenant in db.Tenants on key.TenantId equals tenant.Id
            where key.Hash == hash
            select new { key.TenantId, key.ReadOnly, tenant.RequestsPerSecond }).SingleOrDefaultAsync(cancellation);
        if (found is null)
            return null;

        var identity = new ClaimsIdentity([new(ApiKeys.TenantClaim, found.TenantId.ToString())], ApiKeys.Scheme);
        if (!found.ReadOnly)
            identity.AddClaim(new(ApiKeys.WriteClaim, bool.TrueString));
        if (found.RequestsPerSecond is { } rate)
            identity.AddClaim(new(ApiKeys.RateClaim, $"{rate}"));
        return new(identity);
    }
}
