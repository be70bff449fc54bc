using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Errors;
using Wallflux.Api.Keys;
using Wallflux.Api.Limits;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Admin;

/// <summary>A tenant to create.</summary>
internal sealed record TenantRequest
{
    /// <summary>1 to 200 characters.</summary>
    public string Name { get; init; } = "";

    public LimitOverrides Limits { get; init; } = new();
}

/// <summary>A customer, who sees its own data and no other's.</summary>
/// <param name="Limits">Its own limits. Null follows the service's setting.</param>
internal sealed record TenantView(Guid Id, string Name, DateTimeOffset CreatedAt, LimitOverrides Limits);

/// <summary>A tenant and its first key.</summary>
/// <param name="Key">A read-write key, shown only this once.</param>
internal sealed record NewTenant(Guid Id, string Name, string Key, Guid KeyId);

/// <summary>All tenants, oldest first.</summary>
internal sealed record TenantList(IReadOnlyList<TenantView> Items);

internal sealed class TenantCatalog(WallfluxDb db, KeyRing keys, TimeProvider clock)
{
    public static ProblemException NotFound(Guid id) => new(404, "tenantNotFound", $"There is no tenant {id}. GET /v1/admin/tenants lists them.");

    public async Task<NewTenant> CreateAsync(TenantRequest request, CancellationToken cancellation)
    {
        var errors = new FieldErrors();
        var name = KeyRing.CheckName(request.Name, errors);
        request.Limits.Check("limits", errors);
        errors.ThrowIfAny();

        var tenant = new Tenant
        {
            Id = Guid.CreateVersion7(clock.GetUtcNow()),
            Name = name,
            CreatedAt = clock.GetUtcNow(),
            RequestsPerSecond = request.Limits.RequestsPerSecond,
            MaxStoredBytes = request.Limits.MaxStoredBytes,
            MaxUnfinishedEstimations = request.Limits.MaxUnfinishedEstimations,
        };
        db.Tenants.Add(tenant);
        var key = keys.Add(tenant.Id, "first", readOnly: false);
        await db.SaveChangesAsync(cancellation);
        return new(tenant.Id, name, key.Key, key.Id);
    }

    public async Task<TenantList> ListAsync(CancellationToken cancellation) => new(await Views(db.Tenants.OrderBy(tenant => tenant.Id)).ToListAsync(cancellation));

    public async Task<TenantView> GetAsync(Guid id, CancellationToken cancellation) => await Views(One(id)).SingleOrDefaultAsync(cancellation) ?? throw NotFound(id);

    public async Task<TenantView> SetLimitsAsync(Guid id, LimitOverrides limits, CancellationToken cancellation)
    {
        var errors = new FieldErrors();
        limits.Check("", errors);
        errors.ThrowIfAny();
        await One(id).ExecuteUpdateAsync(
            set => set
                .SetProperty(tenant => tenant.RequestsPerSecond, limits.RequestsPerSecond)
                .SetProperty(tenant => tenant.MaxStoredBytes, limits.MaxStoredBytes)
                .SetProperty(tenant => tenant.MaxUnfinishedEstimations, limits.MaxUnfinishedEstimations),
            cancellation);
        return await GetAsync(id, cancellation);
    }

    /// <summary>Foreign keys take all that the tenant owns with it. Running jobs notice and stop.</summary>
    public async Task DeleteAsync(Guid id, CancellationToken cancellation)
    {
        // A large tenant takes longer than a command's usual limit.
        db.Database.SetCommandTimeout(TimeSpan.FromHours(1));
        if (await One(id).ExecuteDeleteAsync(cancellation) == 0)
            throw NotFound(id);
    }

    private IQueryable<Tenant> One(Guid id) => db.Tenants.Where(tenant => tenant.Id == id);

    private static IQueryable<TenantView> Views(IQueryable<Tenant> tenants) => tenants.Select(tenant => new TenantView(
        tenant.Id,
        tenant.Name,
        tenant.CreatedAt,
        new() { RequestsPerSecond = tenant.RequestsPerSecond, MaxStoredBytes = tenant.MaxStoredBytes, MaxUnfinishedEstimations = tenant.MaxUnfinishedEstimations }));
}
