using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Auth;
using Wallflux.Api.Estimations;
using Wallflux.Api.Hosting;
using Wallflux.Api.Limits;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Waiting;

/// <summary>Marks a route that honours <c>Prefer: wait</c>, by what its reply holds.</summary>
internal enum Awaited
{
    Campaign,
    Results,
    Estimation,
    Estimations,
}

/// <summary>Holds a reply back until its estimations end (RFC 7240). The request's work is committed by then, and a connection is taken only for each look.</summary>
internal sealed partial class WaitMiddleware(RequestDelegate next, TimeProvider clock, IHostApplicationLifetime lifetime)
{
    public const int MostSeconds = 120;

    private const double ShortestPauseMs = 10, LongestPauseMs = 500;

    /// <summary>Null where no wait is asked. A preference that cannot be read is ignored, as the RFC demands.</summary>
    public static int? SecondsAsked(string prefer) =>
        WaitPreference().Match(prefer) is { Success: true } match ? (int)Math.Min(double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture), MostSeconds) : null;

    public async Task InvokeAsync(HttpContext context, UploadSlot slot)
    {
        if (SecondsAsked(context.Request.Headers["Prefer"].ToString()) is not { } seconds || context.GetEndpoint()?.Metadata.OfType<Awaited>().ToArray() is not [var awaited])
        {
            await next(context);
            return;
        }

        var deadline = clock.GetUtcNow().AddSeconds(seconds);
        var reply = await BufferedReply.CaptureAsync(context, next);
        slot.Dispose();
        try
        {
            if (reply.IsSuccess && reply.CampaignId(context.Request) is { } campaignId)
            {
                var finished = await FinishedAsync(context, awaited, campaignId, JsonNode.Parse(reply.Body)!, deadline);
                reply = reply with { Body = Encoding.UTF8.GetBytes(WallfluxJson.Write(finished)) };
                context.Response.Headers["Preference-Applied"] = $"wait={seconds}";
            }
        }
        catch (Exception exception) when (exception.IsDatabaseOutage())
        {
            // The work is stored, and an error would invite the client to send it again.
        }

        await reply.SendAsync(context.Response);
    }

    private async Task<object> FinishedAsync(HttpContext context, Awaited awaited, Guid campaignId, JsonNode body, DateTimeOffset deadline)
    {
        var (tenantId, cancellation) = (context.User.TenantId(), context.RequestAborted);
        Guid[]? ids = awaited switch
        {
            Awaited.Estimation => [(Guid)body["id"]!],
            Awaited.Estimations => [.. body["estimations"]!.AsArray().Select(estimation => (Guid)estimation!["id"]!)],
            _ => null,
        };
        var unfinished = context.RequestServices.GetRequiredService<WallfluxDb>().Estimations.Unfinished().Where(row => row.CampaignId == campaignId);
        await WhileAnyAsync(ids is null ? unfinished : unfinished.Where(row => ids.Contains(row.Id)), deadline, cancellation);

        var catalog = context.RequestServices.GetRequiredService<EstimationCatalog>();
        if (awaited == Awaited.Estimation)
            return await catalog.GetAsync(tenantId, campaignId, ids![0], cancellation);
        var results = await catalog.ResultsAsync(tenantId, campaignId, cancellation);
        if (awaited == Awaited.Results)
            return results;
        if (ids is null)
            body["results"] = JsonNode.Parse(WallfluxJson.Write(results));
        else
            body["estimations"] = JsonNode.Parse(WallfluxJson.Write(results.Estimations.Where(each => ids.Contains(each.Id)).OrderBy(each => ids.IndexOf(each.Id))));
        return body;
    }

    // Each pause is a tenth of the time waited so far, so looking adds at most that share to the wait.
    private async Task WhileAnyAsync(IQueryable<Estimation> unfinished, DateTimeOffset deadline, CancellationToken cancellation)
    {
        var began = clock.GetTimestamp();
        while (clock.GetUtcNow() < deadline && !lifetime.ApplicationStopping.IsCancellationRequested && await unfinished.AnyAsync(cancellation))
        {
            var pause = Math.Clamp(clock.GetElapsedTime(began).TotalMilliseconds / 10, ShortestPauseMs, LongestPauseMs);
            await Task.Delay(TimeSpan.FromMilliseconds(pause), clock, cancellation);
        }
    }

    [GeneratedRegex("""(?:^|,)\s*wait\s*=\s*"?([0-9]+)"?\s*(?:[,;]|$)""", RegexOptions.IgnoreCase)]
    private static partial Regex WaitPreference();
}
