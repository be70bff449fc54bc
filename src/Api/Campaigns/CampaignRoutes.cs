using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Wallflux.Api.Auth;
using Wallflux.Api.OpenApi;
using Wallflux.Api.Waiting;

namespace Wallflux.Api.Campaigns;

internal static class CampaignRoutes
{
    public static void MapCampaigns(this IEndpointRouteBuilder v1)
    {
        var campaigns = v1.MapGroup("/campaigns").WithTags("Campaigns");
        campaigns.MapPost("", CreateAsync).WithMetadata(RequestBodyKind.Upload, Awaited.Campaign).Describe(
            "createCampaign",
            "Upload a logger's export",
            "Takes multipart (file parts and an optional spec part), the file as the raw body, or JSON (the spec plus samples). " +
            "Queues the default estimations unless spec.estimate is false. A refused upload stores nothing.",
            400, 413, 422);
        campaigns.MapGet("", ListAsync).Describe("listCampaigns", "List campaigns", "Newest first. Follow nextCursor until it is null.", 400, 422);
        campaigns.MapGet("/{id:guid}", GetAsync).Describe("getCampaign", "Read a campaign", "Its spec, its files, and how they were read.", 404);
        campaigns.MapDelete("/{id:guid}", DeleteAsync)
            .Describe("deleteCampaign", "Delete a campaign", "Removes its files and results for good, and stops its estimations.", 404);
    }

    private static async Task<Created<CampaignView>> CreateAsync(HttpRequest request, ClaimsPrincipal user, CampaignCreator creator, CancellationToken cancellation)
    {
        var campaign = await creator.CreateAsync(user.TenantId(), await UploadReader.ReadAsync(request, cancellation), cancellation);
        return TypedResults.Created($"/v1/campaigns/{campaign.Id}", campaign);
    }

    private static Task<CampaignPage> ListAsync(
        string? externalReference, string[]? tag, string? q, string? cursor, int? limit, ClaimsPrincipal user, CampaignCatalog catalog, CancellationToken cancellation) =>
        catalog.ListAsync(user.TenantId(), new(externalReference, tag ?? [], q), Paging.Read(cursor, limit), cancellation);

    private static Task<CampaignView> GetAsync(Guid id, ClaimsPrincipal user, CampaignCatalog catalog, CancellationToken cancellation) =>
        catalog.GetAsync(user.TenantId(), id, cancellation);

    private static async Task<NoContent> DeleteAsync(Guid id, ClaimsPrincipal user, CampaignCatalog catalog, CancellationToken cancellation)
    {
        await catalog.DeleteAsync(user.TenantId(), id, cancellation);
        return TypedResults.NoContent();
    }
}
