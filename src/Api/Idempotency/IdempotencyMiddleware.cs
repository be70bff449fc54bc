using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;
using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Auth;
using Wallflux.Api.Errors;
using Wallflux.Api.Hosting;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Idempotency;

/// <summary>
/// Commits a POST's work, its key and its reply in one transaction. Requests that race all do the work, but only one can store the key:
/// the others roll back and give its reply. No key is ever left half taken by a process that dies.
/// </summary>
internal sealed class IdempotencyMiddleware(RequestDelegate next, TimeProvider clock)
{
    public const string Header = "Idempotency-Key";
    public const int LongestKey = 255, HoursKept = 24;

    /// <summary>Routes that store nothing are safe to repeat as they are.</summary>
    public static bool Covers(string? method, IEnumerable<object> metadata) =>
        method == HttpMethods.Post && metadata.OfType<IAuthorizeData>().Any() && !metadata.OfType<StoresNothing>().Any();

    public async Task InvokeAsync(HttpContext context, WallfluxDb db)
    {
        if (!context.Request.Headers.ContainsKey(Header) || !Covers(context.Request.Method, context.GetEndpoint()?.Metadata ?? EndpointMetadataCollection.Empty))
        {
            await next(context);
            return;
        }

        var tenantId = context.User.FindFirstValue(ApiKeys.TenantClaim) is null ? (Guid?)null : context.User.TenantId();
        var id = SHA256.HashData(Encoding.UTF8.GetBytes($"{tenantId} {ReadKey(context.Request)}"));
        var key = new Key(id, tenantId, await RequestFingerprint.OfAsync(context.Request, context.RequestAborted));
        var reply = await RecallAsync(context, db, key) ?? await RaceAsync(context, db, key);
        await reply.SendAsync(context.Response);
    }

    private static string ReadKey(HttpRequest request) =>
        request.Headers[Header] is [{ Length: > 0 and <= LongestKey } key] && !key.AsSpan().ContainsAnyExceptInRange(' ', '~')
            ? key
            : throw new ProblemException(400, "invalidIdempotencyKey", $"{Header} must be sent once, with 1 to {LongestKey} printable ASCII characters. Use a new UUID.");

    private async Task<BufferedReply> RaceAsync(HttpContext context, WallfluxDb db, Key key)
    {
        try
        {
            return await RunAsync(context, db, key);
        }
        catch (Exception exception) when (exception is ProblemException || exception.IsDuplicate())
        {
            // A refusal may be the winner's doing too, as when it took the last of a quota.
            if (await RecallAsync(context, db, key) is { } winner)
                return winner;
            throw;
        }
    }

    private async Task<BufferedReply> RunAsync(HttpContext context, WallfluxDb db, Key key)
    {
        using var transaction = AmbientTransaction.Begin();
        var reply = await BufferedReply.CaptureAsync(context, next);
        if (!reply.IsSuccess)
            return reply;

        // Any reply but a campaign's may hold a secret, so a new route is safe without a thought.
        var campaignId = reply.CampaignId(context.Request);
        db.RememberedReplies.Add(new()
        {
            Id = key.Id,
            TenantId = key.TenantId,
            CampaignId = campaignId,
            Fingerprint = key.Fingerprint,
            Status = reply.Status,
            ContentType = reply.ContentType,
            Location = reply.Location,
            Body = campaignId is null ? ReplySeal.Close(reply.Body, context.Request) : reply.Body,
            ExpiresAt = clock.GetUtcNow().AddHours(HoursKept),
        });
        try
        {
            await db.SaveChangesAsync(context.RequestAborted);
        }
        catch (DbUpdateException exception) when (exception.IsMissingParent() && campaignId is { } deleted)
        {
            throw ProblemException.CampaignNotFound(deleted);
        }

        transaction.Complete();
        return reply;
    }

    private async Task<BufferedReply?> RecallAsync(HttpContext context, WallfluxDb db, Key key)
    {
        var (rows, now) = (db.RememberedReplies.Where(row => row.Id == key.Id), clock.GetUtcNow());
        if (await rows.SingleOrDefaultAsync(context.RequestAborted) is not { } first)
            return null;
        if (first.ExpiresAt <= now)
        {
            await rows.Where(row => row.ExpiresAt <= now).ExecuteDeleteAsync(context.RequestAborted);
            return null;
        }

        if (!first.Fingerprint.SequenceEqual(key.Fingerprint))
            throw Reused("for another request. Repeat that request exactly");
        var body = first.CampaignId is null ? ReplySeal.Open(first.Body, context.Request) ?? throw Reused("with another API key. Repeat the request with that one") : first.Body;
        context.Response.Headers["Idempotent-Replayed"] = "true";
        return new(first.Status, first.ContentType, first.Location, body);
    }

    private static ProblemException Reused(string how) => new(422, "idempotencyKeyReused", $"This {Header} was used {how}, or send a new {Header}.");

    private sealed record Key(byte[] Id, Guid? TenantId, byte[] Fingerprint);
}
