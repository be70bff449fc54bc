using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Wallflux.Api.Auth;
using Wallflux.Api.Json;
using Wallflux.Api.Limits;
using Wallflux.Api.OpenApi;

namespace Wallflux.Api.Keys;

/// <summary>The same routes twice: for a tenant's own keys, and for the operator.</summary>
internal static class KeyRoutes
{
    private const string One = "/{keyId:guid}", Rotate = $"{One}/rotate";

    public static void MapAccount(this IEndpointRouteBuilder v1)
    {
        var keys = v1.MapGroup("/keys").WithTags("Account");
        DescribeAll(
            "Key",
            keys.MapPost("", (HttpRequest request, KeyRing ring) => CreateAsync(request.HttpContext.User.TenantId(), request, ring)),
            keys.MapGet("", (ClaimsPrincipal user, KeyRing ring, CancellationToken cancellation) => ring.ListAsync(user.TenantId(), cancellation)),
            keys.MapPost(Rotate, (Guid keyId, HttpRequest request, KeyRing ring) => RotateAsync(request.HttpContext.User.TenantId(), keyId, request, ring)),
            keys.MapDelete(One, (Guid keyId, ClaimsPrincipal user, KeyRing ring, CancellationToken cancellation) =>
                NoContentAsync(ring.RevokeAsync(user.TenantId(), keyId, mayLockOut: false, cancellation))));
        v1.MapGet("/usage", (ClaimsPrincipal user, Quotas quotas, CancellationToken cancellation) => quotas.UsageAsync(user.TenantId(), cancellation))
            .WithTags("Account").Describe("getUsage", "Read your usage", "What the tenant holds now, and the limits that apply.");
    }

    public static void MapTenantKeys(this IEndpointRouteBuilder tenant)
    {
        var keys = tenant.MapGroup("/keys");
        DescribeAll(
            "TenantKey",
            keys.MapPost("", CreateAsync),
            keys.MapGet("", (Guid tenantId, KeyRing ring, CancellationToken cancellation) => ring.ListAsync(tenantId, cancellation)),
            keys.MapPost(Rotate, RotateAsync),
            keys.MapDelete(One, (Guid tenantId, Guid keyId, KeyRing ring, CancellationToken cancellation) =>
                NoContentAsync(ring.RevokeAsync(tenantId, keyId, mayLockOut: true, cancellation))));
    }

    private static void DescribeAll(string noun, RouteHandlerBuilder create, RouteHandlerBuilder list, RouteHandlerBuilder rotate, RouteHandlerBuilder revoke)
    {
        create.WithMetadata(new JsonBody(typeof(KeyRequest), """{ "name": "Reporting", "readOnly": true }"""))
            .Describe($"create{noun}", "Create a key", "The key is shown only this once.", 400, 404, 409, 413, 415, 422);
        list.Describe($"list{noun}s", "List keys", "Those that work, without their secrets.", 404);
        rotate.WithMetadata(new JsonBody(typeof(RotationRequest), """{ "overlapSeconds": 3600 }""")).Describe(
            $"rotate{noun}", "Replace a key", "The new key has the same name and access. The old one stops at once, or after overlapSeconds.", 400, 404, 409, 413, 415, 422);
        revoke.Describe($"revoke{noun}", "Revoke a key", "It stops at once. Only the operator may revoke a tenant's last read-write key.", 404, 409);
    }

    private static async Task<Created<NewKey>> CreateAsync(Guid tenantId, HttpRequest request, KeyRing ring)
    {
        var cancellation = request.HttpContext.RequestAborted;
        return TypedResults.Created((string?)null, await ring.CreateAsync(tenantId, await JsonInput.BindBodyAsync<KeyRequest>(request, cancellation), cancellation));
    }

    private static async Task<Created<NewKey>> RotateAsync(Guid tenantId, Guid keyId, HttpRequest request, KeyRing ring)
    {
        var cancellation = request.HttpContext.RequestAborted;
        return TypedResults.Created((string?)null, await ring.RotateAsync(tenantId, keyId, await JsonInput.BindBodyAsync<RotationRequest>(request, cancellation), cancellation));
    }

    private static async Task<NoContent> NoContentAsync(Task work)
    {
        await work;
        return TypedResults.NoContent();
    }
}
