using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Wallflux.Api.Auth;
using Wallflux.Api.Json;
using Wallflux.Api.OpenApi;
using Wallflux.Api.Waiting;
using Wallflux.Domain.Results;

namespace Wallflux.Api.Estimations;

internal static class EstimationRoutes
{
    private const string Json = "application/json";

    public static void MapEstimations(this IEndpointRouteBuilder v1)
    {
        var campaign = v1.MapGroup("/campaigns/{id:guid}").WithTags("Estimations");
        campaign.MapGet("/results", ResultsAsync).WithMetadata(Awaited.Results).Describe(
            "getResults", "Read a campaign's results", "Every estimation, and as summary the result of the best-ranked method that has succeeded. `precision` is the half-width wanted of U, by default 0.15.",
            400, 404, 422);
        campaign.MapPost("/estimations", StartAsync).WithMetadata(RequestBodyKind.Estimation, Awaited.Estimation).Describe(
            "startEstimation", "Queue an estimation", "Fits the samples stamped from `from` to `to`, both included. Poll the Location, or follow its events.",
            400, 404, 413, 415, 422);
        campaign.MapPost("/estimations/all", StartAllAsync).WithMetadata(RequestBodyKind.Run, Awaited.Estimations).Describe(
            "startAllEstimations", "Queue every method that suits", "Each of the others is listed with the measurement that it lacks. The results then show them side by side.",
            400, 404, 413, 415, 422);

        var estimation = campaign.MapGroup("/estimations/{eid:guid}");
        estimation.MapGet("", GetAsync).WithMetadata(Awaited.Estimation).Describe(
            "getEstimation", "Read an estimation", "Data that the method cannot use end as failed, with an error that says what to measure.", 404);
        estimation.MapPost("/cancel", CancelAsync).Describe(
            "cancelEstimation", "Cancel an estimation", "Stops it within about a second. One that has already finished is returned unchanged.", 404);
        estimation.MapGet("/draws", DrawsAsync).Produces<PosteriorDraws>(200, Json, OutputCsv.MediaType).Describe(
            "getDraws", "Download the posterior", "With `Accept: text/csv`: columns chain, draw, rValue, and one for each parameter.", 404, 409);
        estimation.MapGet("/fit", FitAsync).Produces<FittedSeries>(200, Json, OutputCsv.MediaType).Describe(
            "getFit", "Download the measured and modelled series", "With `Accept: text/csv`: a time column, and two columns for each channel.", 404, 409);
        estimation.MapGet("/events", EventsAsync).Produces<string>(200, "text/event-stream").Describe(
            "followEstimation", "Follow an estimation's progress", "Server-sent events whose data is the estimation: `progress` at each change, then one `done`.", 404);
    }

    private static Task<CampaignResults> ResultsAsync(Guid id, double? precision, ClaimsPrincipal user, EstimationCatalog catalog, CancellationToken cancellation) =>
        catalog.ResultsAsync(user.TenantId(), id, precision, cancellation);

    private static async Task<Accepted<EstimationView>> StartAsync(
        Guid id, HttpRequest request, ClaimsPrincipal user, EstimationStarter starter, CancellationToken cancellation)
    {
        var asked = StrictJson.Bind<EstimationRequest>(await JsonInput.ReadBodyAsync(request, cancellation), "");
        var estimation = await starter.StartAsync(user.TenantId(), id, asked, cancellation);
        return TypedResults.Accepted($"/v1/campaigns/{id}/estimations/{estimation.Id}", estimation);
    }

    private static async Task<Accepted<QueuedMethods>> StartAllAsync(
        Guid id, HttpRequest request, ClaimsPrincipal user, EstimationStarter starter, CancellationToken cancellation)
    {
        var asked = await JsonInput.BindBodyAsync<RunRequest>(request, cancellation);
        return TypedResults.Accepted($"/v1/campaigns/{id}/results", await starter.StartAllAsync(user.TenantId(), id, asked, cancellation));
    }

    private static Task<EstimationView> GetAsync(Guid id, Guid eid, ClaimsPrincipal user, EstimationCatalog catalog, CancellationToken cancellation) =>
        catalog.GetAsync(user.TenantId(), id, eid, cancellation);

    private static Task<EstimationView> CancelAsync(Guid id, Guid eid, ClaimsPrincipal user, EstimationCatalog catalog, CancellationToken cancellation) =>
        catalog.CancelAsync(user.TenantId(), id, eid, cancellation);

    private static async Task<IResult> DrawsAsync(Guid id, Guid eid, HttpContext context, EstimationCatalog catalog, CancellationToken cancellation)
    {
        var draws = await catalog.DrawsAsync(context.User.TenantId(), id, eid, cancellation);
        return OutputCsv.Negotiate(context, draws, OutputCsv.Of(draws), $"draws-{eid}.csv");
    }

    private static async Task<IResult> FitAsync(Guid id, Guid eid, HttpContext context, EstimationCatalog catalog, CancellationToken cancellation)
    {
        var fit = await catalog.FitAsync(context.User.TenantId(), id, eid, cancellation);
        return OutputCsv.Negotiate(context, fit, OutputCsv.Of(fit), $"fit-{eid}.csv");
    }

    private static async Task<IResult> EventsAsync(
        Guid id, Guid eid, ClaimsPrincipal user, EstimationCatalog catalog, IHostApplicationLifetime lifetime, CancellationToken cancellation)
    {
        var estimation = await catalog.GetAsync(user.TenantId(), id, eid, cancellation);
        return TypedResults.ServerSentEvents(Events(catalog.FollowAsync(user.TenantId(), estimation, lifetime.ApplicationStopping), cancellation));
    }

    /// <summary>Ends quietly at shutdown, which an open stream would otherwise hold up.</summary>
    private static async IAsyncEnumerable<SseItem<EstimationView>> Events(
        IAsyncEnumerable<EstimationView> changes, [EnumeratorCancellation] CancellationToken cancellation)
    {
        await using var change = changes.GetAsyncEnumerator(cancellation);
        while (await NextAsync())
            yield return new(change.Current, change.Current.IsFinished ? "done" : "progress");

        async Task<bool> NextAsync()
        {
            try
            {
                return await change.MoveNextAsync();
            }
            catch (OperationCanceledException)
            {
                return false;
            }
        }
    }
}
