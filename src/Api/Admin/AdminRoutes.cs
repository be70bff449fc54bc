using Hangfire;
using Microsoft.AspNetCore.Http.HttpResults;
using Wallflux.Api.Auth;
using Wallflux.Api.Json;
using Wallflux.Api.Keys;
using Wallflux.Api.Limits;
using Wallflux.Api.OpenApi;

namespace Wallflux.Api.Admin;

internal static class AdminRoutes
{
    public const string Dashboard = "/hangfire";

    public static void MapAdmin(this IEndpointRouteBuilder app)
    {
        // Read-only, because a job deleted or requeued here would leave its estimation behind.
        app.MapHangfireDashboardWithAuthorizationPolicy(ApiKeys.AdminScheme, Dashboard, new()
        {
            DashboardTitle = "Wallflux jobs",
            DisplayStorageConnectionString = false,
            IsReadOnlyFunc = _ => true,
        });

        var tenants = app.MapGroup("/v1/admin/tenants").WithTags("Admin").RequireAuthorization(ApiKeys.AdminScheme);
        tenants.MapPost("", CreateAsync).WithMetadata(new JsonBody(typeof(TenantRequest), """{ "name": "Acme Audits" }"""))
            .Describe("createTenant", "Create a tenant", "The reply holds its first key, which is shown only this once.", 400, 413, 415, 422);
        tenants.MapGet("", (TenantCatalog catalog, CancellationToken cancellation) => catalog.ListAsync(cancellation))
            .Describe("listTenants", "List tenants", "All of them, oldest first.");

        var tenant = tenants.MapGroup("/{tenantId:guid}");
        tenant.MapGet("", (Guid tenantId, TenantCatalog catalog, CancellationToken cancellation) => catalog.GetAsync(tenantId, cancellation))
            .Describe("getTenant", "Read a tenant", "Its name, and the limits that are its own.", 404);
        tenant.MapDelete("", DeleteAsync).Describe("deleteTenant", "Delete a tenant", "Removes its keys and all its data for good, and stops its estimations.", 404);
        tenant.MapPut("/limits", SetLimitsAsync).WithMetadata(new JsonBody(typeof(LimitOverrides), """{ "maxStoredBytes": 200000000000 }"""))
            .Describe("setTenantLimits", "Set a tenant's limits", "Replaces them all. One that is left out follows the service's setting.", 400, 404, 413, 415, 422);
        tenant.MapGet("/usage", (Guid tenantId, Quotas quotas, CancellationToken cancellation) => quotas.UsageAsync(tenantId, cancellation))
            .Describe("getTenantUsage", "Read a tenant's usage", "What it holds now, and the limits that apply.", 404);
        tenant.MapTenantKeys();
    }

    private static async Task<Created<NewTenant>> CreateAsync(HttpRequest request, TenantCatalog catalog, CancellationToken cancellation)
    {
        var tenant = await catalog.CreateAsync(await JsonInput.BindBodyAsync<TenantRequest>(request, cancellation), cancellation);
        return TypedResults.Created($"/v1/admin/tenants/{tenant.Id}", tenant);
    }

    private static async Task<TenantView> SetLimitsAsync(Guid tenantId, HttpRequest request, TenantCatalog catalog, CancellationToken cancellation) =>
        await catalog.SetLimitsAsync(tenantId, await JsonInput.BindBodyAsync<LimitOverrides>(request, cancellation), cancellation);

    private static async Task<NoContent> DeleteAsync(Guid tenantId, TenantCatalog catalog, CancellationToken cancellation)
    {
        await catalog.DeleteAsync(tenantId, cancellation);
        return TypedResults.NoContent();
    }
}
