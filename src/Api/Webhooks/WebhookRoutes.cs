using System.Security.Claims;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Auth;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Api.Json;
using Wallflux.Api.OpenApi;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Infrastructure.Webhooks;

namespace Wallflux.Api.Webhooks;

internal static class WebhookRoutes
{
    private const int MostWebhooks = 20, SecretBytes = 32;

    public static void MapWebhooks(this IEndpointRouteBuilder v1)
    {
        var webhooks = v1.MapGroup("/webhooks").WithTags("Webhooks");
        webhooks.MapPost("", CreateAsync).WithMetadata(RequestBodyKind.Webhook).Describe(
            "createWebhook", "Register a webhook", "Events are signed to the Standard Webhooks convention. Keep the secret: only this reply shows it.", 400, 409, 413, 415, 422);
        webhooks.MapGet("", ListAsync).Describe("listWebhooks", "List webhooks", "Oldest first, without their secrets.");
        webhooks.MapDelete("/{webhookId:guid}", DeleteAsync).Describe("deleteWebhook", "Delete a webhook", "Removes its log and its pending deliveries too.", 404);
        webhooks.MapGet("/{webhookId:guid}/deliveries", DeliveriesAsync).Describe(
            "listDeliveries", "Read a webhook's delivery log", "Newest first, with every attempt. Follow nextCursor until it is null.", 400, 404, 422);
    }

    private static async Task<Created<WebhookView>> CreateAsync(HttpRequest request, ClaimsPrincipal user, WallfluxDb db, TimeProvider clock, CancellationToken cancellation)
    {
        var asked = StrictJson.Bind<WebhookRequest>(await JsonInput.ReadBodyAsync(request, cancellation), "");
        asked.Check();
        if (await Own(db, user).CountAsync(cancellation) >= MostWebhooks)
            throw new ProblemException(409, "tooManyWebhooks", $"A tenant may have {MostWebhooks} webhooks. Delete one first.");
        var now = clock.GetUtcNow();
        var webhook = new Webhook
        {
            Id = Guid.CreateVersion7(now),
            TenantId = user.TenantId(),
            Url = new Uri(asked.Url).AbsoluteUri,
            Events = [.. asked.Events.Distinct()],
            Secret = RandomNumberGenerator.GetBytes(SecretBytes),
            CreatedAt = now,
        };
        db.Webhooks.Add(webhook);
        await db.SaveChangesAsync(cancellation);
        return TypedResults.Created($"/v1/webhooks/{webhook.Id}", new WebhookView(webhook.Id, webhook.Url, webhook.Events, now, $"whsec_{Convert.ToBase64String(webhook.Secret)}"));
    }

    private static async Task<WebhookList> ListAsync(ClaimsPrincipal user, WallfluxDb db, CancellationToken cancellation) =>
        new(await Own(db, user).OrderBy(row => row.CreatedAt).Select(row => new WebhookView(row.Id, row.Url, row.Events, row.CreatedAt, null)).ToListAsync(cancellation));

    private static async Task<NoContent> DeleteAsync(Guid webhookId, ClaimsPrincipal user, WallfluxDb db, CancellationToken cancellation) =>
        await Own(db, user).Where(row => row.Id == webhookId).ExecuteDeleteAsync(cancellation) > 0 ? TypedResults.NoContent() : throw NotFound(webhookId);

    private static async Task<DeliveryPage> DeliveriesAsync(Guid webhookId, string? cursor, int? limit, ClaimsPrincipal user, WallfluxDb db, CancellationToken cancellation)
    {
        if (!await Own(db, user).AnyAsync(row => row.Id == webhookId, cancellation))
            throw NotFound(webhookId);
        var page = Paging.Read(cursor, limit);
        var found = await db.WebhookDeliveries.Where(row => row.WebhookId == webhookId && row.Id < page.Before).OrderByDescending(row => row.Id).Take(page.Limit + 1)
            .Select(row => new DeliveryView(row.Id, row.State, row.CreatedAt, row.NextAttemptAt, new(row.Attempts), new(row.Payload))).ToListAsync(cancellation);
        var (items, next) = page.Cut(found, delivery => delivery.Id);
        return new(items, next);
    }

    private static IQueryable<Webhook> Own(WallfluxDb db, ClaimsPrincipal user)
    {
        var tenantId = user.TenantId();
        return db.Webhooks.Where(webhook => webhook.TenantId == tenantId);
    }

    private static ProblemException NotFound(Guid id) => new(404, "webhookNotFound", $"There is no webhook {id} for this key. GET /v1/webhooks lists yours.");
}
