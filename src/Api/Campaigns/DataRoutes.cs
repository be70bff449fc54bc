using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Wallflux.Api.Auth;
using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Api.OpenApi;
using Wallflux.Api.Waiting;
using Wallflux.Infrastructure.Importing;

namespace Wallflux.Api.Campaigns;

/// <summary>The routes that add to, show and try out a campaign's data.</summary>
internal static class DataRoutes
{
    public const int MostPreviewPoints = 5000;

    private const string Bytes = "application/octet-stream";

    public static void MapData(this IEndpointRouteBuilder v1)
    {
        var campaign = v1.MapGroup("/campaigns/{id:guid}").WithTags("Campaigns");
        campaign.MapPost("/measurements", AppendAsync).WithMetadata(RequestBodyKind.Upload, Awaited.Campaign).Describe(
            "appendMeasurements",
            "Append a later export",
            "Takes the same bodies as an upload, and stores the merged data as the next dataVersion. Earlier estimations keep the version that they saw. " +
            "Queues the default estimations unless estimate is false. A refused file stores nothing.",
            400, 404, 413, 422);
        campaign.MapGet("/files/{fileId:guid}", DownloadAsync).Produces<string>(200, Bytes)
            .Describe("downloadFile", "Download an uploaded file", "Byte for byte as it was sent.", 404);
        campaign.MapGet("/series", SeriesAsync).Produces<SeriesView>(200, "application/json", OutputCsv.MediaType).Describe(
            "getSeries", "Download the imported record", "Each role on the even grid, in degrees C and W/m2. With `Accept: text/csv`: a time column, and one for each role.", 400, 404, 422);
        v1.MapPost("/imports/preview", PreviewAsync).WithTags("Campaigns").WithMetadata(RequestBodyKind.Upload, new StoresNothing()).Describe(
            "previewImport",
            "See how files would be read",
            "Takes the same bodies as an upload, stores nothing and needs no roles. What would refuse an upload over roles or units is a warning here.",
            400, 413, 422);
    }

    private static async Task<Created<CampaignView>> AppendAsync(
        Guid id, HttpContext context, CampaignCatalog catalog, CampaignAppender appender, CancellationToken cancellation)
    {
        await catalog.RequireAsync(context.User.TenantId(), id, cancellation);
        var campaign = await appender.AppendAsync(context.User.TenantId(), id, await UploadReader.ReadAsync(context.Request, cancellation), cancellation);
        return TypedResults.Created($"/v1/campaigns/{id}", campaign);
    }

    // Whatever the file holds, a browser must save it and never render it.
    private static async Task<IResult> DownloadAsync(Guid id, Guid fileId, ClaimsPrincipal user, HttpResponse response, CampaignCatalog catalog, CancellationToken cancellation)
    {
        var file = await catalog.FileAsync(user.TenantId(), id, fileId, cancellation);
        response.Headers.XContentTypeOptions = "nosniff";
        return TypedResults.File(file.Content, Bytes, file.Name);
    }

    private static async Task<IResult> SeriesAsync(Guid id, int? maxPoints, int? dataVersion, HttpContext context, CampaignCatalog catalog, CancellationToken cancellation)
    {
        RequireWithin(nameof(maxPoints), maxPoints, ImportLimits.MaxGridSamples);
        var (version, record) = await catalog.RecordAsync(context.User.TenantId(), id, dataVersion, cancellation);
        record = record.Coarsened(((record.Count - 1) / (maxPoints ?? record.Count)) + 1);
        var series = SeriesView.Of(version, record);
        return OutputCsv.Negotiate(context, series, OutputCsv.Of(series), $"series-{id}.csv");
    }

    private static async Task<ImportPreview> PreviewAsync(int? points, HttpRequest request, CancellationToken cancellation)
    {
        RequireWithin(nameof(points), points, MostPreviewPoints);
        var upload = await UploadReader.ReadAsync(request, cancellation);
        return Importer.Preview(upload.Files, upload.Spec.ToImportOptions(), points, cancellation);
    }

    private static void RequireWithin(string parameter, int? value, int most)
    {
        var errors = new FieldErrors();
        if (value < 1 || value > most)
            errors.Add(parameter, $"must lie from 1 to {most}.");
        errors.ThrowIfAny();
    }
}
