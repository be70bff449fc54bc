using Microsoft.EntityFrameworkCore;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Auth;

/// <summary>The tenant that every installation starts with, and its bootstrap key. Both have fixed ids, so no other can be mistaken for them.</summary>
internal sealed class FirstTenant(WallfluxDb db, TimeProvider clock)
{
    public static readonly Guid Id = new("00000000-0000-0000-0000-000000000001");

    /// <summary>Makes this the bootstrap key. The one before it stops working, and one that was revoked stays so.</summary>
    public async Task SetKeyAsync(string key)
    {
        // A key that is already stored, such as the bootstrap key's successor, is left as it is.
        var hash = ApiKeys.Hash(key);
        if (!await TryAddAsync(key) && !await db.ApiKeys.AnyAsync(row => row.Hash == hash))
            await db.ApiKeys.Where(row => row.Id == Id).ExecuteUpdateAsync(set => set.SetProperty(row => row.Hash, hash).SetProperty(row => row.ExpiresAt, (DateTimeOffset?)null));
    }

    /// <summary>The new key, or null where there already is one.</summary>
    public async Task<string?> GenerateKeyIfNoneAsync() => ApiKeys.Generate() is var key && await TryAddAsync(key) ? key : null;

    private async Task<bool> TryAddAsync(string key)
    {
        var now = clock.GetUtcNow();
        return await db.Database.ExecuteSqlAsync($"""
            WITH tenant AS (INSERT INTO tenants (id, name, created_at) VALUES ({Id}, 'default', {now}) ON CONFLICT DO NOTHING)
            INSERT INTO api_keys (id, tenant_id, name, hash, created_at) VALUES ({Id}, {Id}, 'bootstrap', {ApiKeys.Hash(key)}, {now}) ON CONFLICT DO NOTHING
            """) == 1;
    }
}
