using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Admin;
using Wallflux.Api.Auth;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Keys;

/// <summary>Creates, lists, revokes and rotates a tenant's keys. A revoked key keeps its row, so that a restart cannot bring the bootstrap key back.</summary>
internal sealed class KeyRing(WallfluxDb db, TimeProvider clock)
{
    private const int MostKeys = 100, LongestOverlapSeconds = 30 * 86_400;

    /// <summary>The name of a key or tenant, as it is stored.</summary>
    public static string CheckName(string sent, FieldErrors errors)
    {
        var name = StoredText.Clean(sent);
        if (name.Length is 0 or > CampaignSpecValidator.LongestName)
            errors.Add("name", $"must have 1 to {CampaignSpecValidator.LongestName} characters.");
        return name;
    }

    /// <summary>Adds a key to the context, for the caller to save.</summary>
    public NewKey Add(Guid tenantId, string name, bool readOnly)
    {
        var now = clock.GetUtcNow();
        var key = new NewKey(Guid.CreateVersion7(now), name, readOnly, now, ApiKeys.Generate());
        db.ApiKeys.Add(new() { Id = key.Id, TenantId = tenantId, Name = name, ReadOnly = readOnly, CreatedAt = now, Hash = ApiKeys.Hash(key.Key) });
        return key;
    }

    public async Task<KeyList> ListAsync(Guid tenantId, CancellationToken cancellation) => await db.Tenants.AnyAsync(tenant => tenant.Id == tenantId, cancellation)
        ? new(await Live(tenantId).OrderBy(key => key.CreatedAt).Select(key => new KeyView(key.Id, key.Name, key.ReadOnly, key.CreatedAt, key.ExpiresAt)).ToListAsync(cancellation))
        : throw TenantCatalog.NotFound(tenantId);

    public Task<NewKey> CreateAsync(Guid tenantId, KeyRequest request, CancellationToken cancellation)
    {
        var errors = new FieldErrors();
        var name = CheckName(request.Name, errors);
        errors.ThrowIfAny();
        return ChangeAsync(tenantId, keys => AddWithinBound(keys, tenantId, name, request.ReadOnly), cancellation);
    }

    public Task<NewKey> RotateAsync(Guid tenantId, Guid keyId, RotationRequest request, CancellationToken cancellation)
    {
        var errors = new FieldErrors();
        if (request.OverlapSeconds is < 0 or > LongestOverlapSeconds)
            errors.Add("overlapSeconds", $"must lie from 0 to {LongestOverlapSeconds}.");
        errors.ThrowIfAny();
        return ChangeAsync(tenantId, keys =>
        {
            var old = Expire(keys, keyId, request.OverlapSeconds);
            return AddWithinBound(request.OverlapSeconds == 0 ? [.. keys.Except([old])] : keys, tenantId, old.Name, old.ReadOnly);
        }, cancellation);
    }

    /// <param name="mayLockOut">Whether the tenant may be left with no lasting read-write key.</param>
    public Task RevokeAsync(Guid tenantId, Guid keyId, bool mayLockOut, CancellationToken cancellation) => ChangeAsync(tenantId, keys =>
    {
        var revoked = Expire(keys, keyId, 0);
        return mayLockOut || revoked.ReadOnly || keys.Any(key => key is { ReadOnly: false, ExpiresAt: null })
            ? revoked
            : throw new ProblemException(409, "lastKey", "No lasting read-write key would be left. Rotate this key, or create another first.");
    }, cancellation);

    private IQueryable<ApiKey> Live(Guid tenantId) => db.ApiKeys.LiveAt(clock.GetUtcNow()).Where(key => key.TenantId == tenantId);

    /// <summary>Changes to one tenant's keys take turns, so that two cannot pass a check together.</summary>
    private async Task<T> ChangeAsync<T>(Guid tenantId, Func<List<ApiKey>, T> change, CancellationToken cancellation)
    {
        using var transaction = AmbientTransaction.Begin();
        if ((await db.Database.SqlQuery<Guid>($"SELECT id FROM tenants WHERE id = {tenantId} FOR NO KEY UPDATE").ToListAsync(cancellation)).Count == 0)
            throw TenantCatalog.NotFound(tenantId);
        var outcome = change(await Live(tenantId).AsTracking().ToListAsync(cancellation));
        await db.SaveChangesAsync(cancellation);
        transaction.Complete();
        return outcome;
    }

    private NewKey AddWithinBound(List<ApiKey> keys, Guid tenantId, string name, bool readOnly) => keys.Count < MostKeys
        ? Add(tenantId, name, readOnly)
        : throw new ProblemException(409, "tooManyKeys", $"A tenant may have {MostKeys} keys. Revoke one that is no longer used.");

    /// <summary>Never lengthens a key's life.</summary>
    private ApiKey Expire(List<ApiKey> keys, Guid keyId, int afterSeconds)
    {
        var key = keys.Find(each => each.Id == keyId) ?? throw new ProblemException(404, "keyNotFound", $"The tenant has no working key {keyId}. Its list of keys gives their ids.");

        // Dated in the far past, a revocation holds in a process whose clock is behind.
        var end = afterSeconds == 0 ? DateTimeOffset.UnixEpoch : clock.GetUtcNow().AddSeconds(afterSeconds);
        db.Entry(key).Property(row => row.ExpiresAt).CurrentValue = key.ExpiresAt < end ? key.ExpiresAt : end;
        return key;
    }
}
