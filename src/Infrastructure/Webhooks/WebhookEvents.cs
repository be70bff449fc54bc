using System.Text.Json.Nodes;
using Microsoft.EntityFrameworkCore;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Infrastructure.Webhooks;

/// <summary>Records events in the transaction that causes them, so that none is lost and none is false.</summary>
public static class WebhookEvents
{
    public static IReadOnlyList<string> All { get; } = [.. new[] { EstimationState.Succeeded, EstimationState.Failed, EstimationState.Cancelled }.Select(NameOf)];

    /// <summary>Call it once, after writing the estimation's final state and before the commit.</summary>
    public static async Task AnnounceFinishedAsync(this WallfluxDb db, Guid estimationId)
    {
        // The lock keeps a webhook until the commit. One that is being deleted is skipped, and cannot fail the estimation.
        var webhooks = await db.Webhooks.FromSql($"""
            SELECT w.* FROM webhooks w JOIN campaigns c ON c.tenant_id = w.tenant_id JOIN estimations e ON e.campaign_id = c.id
            WHERE e.id = {estimationId} FOR KEY SHARE OF w SKIP LOCKED
            """).ToListAsync();
        if (webhooks.Count == 0)
            return;

        var estimation = await db.Estimations.SingleAsync(row => row.Id == estimationId);
        var payload = Payload(estimation, await db.Campaigns.SingleAsync(row => row.Id == estimation.CampaignId));
        var at = estimation.FinishedAt!.Value;
        db.WebhookDeliveries.AddRange(
            from webhook in webhooks
            where webhook.Events.Contains(NameOf(estimation.State))
            select new WebhookDelivery { Id = Guid.CreateVersion7(at), WebhookId = webhook.Id, EstimationId = estimationId, Payload = payload, NextAttemptAt = at, CreatedAt = at });
        await db.SaveChangesAsync();
    }

    private static string Payload(Estimation estimation, Campaign campaign)
    {
        var result = estimation.Result is null ? null : JsonNode.Parse(estimation.Result);
        return WallfluxJson.Write(new
        {
            Type = NameOf(estimation.State),
            Timestamp = estimation.FinishedAt,
            Data = new
            {
                estimation.CampaignId,
                EstimationId = estimation.Id,
                campaign.ExternalReference,
                campaign.Tags,
                estimation.Method,
                estimation.DataVersion,
                estimation.State,
                Result = result is null ? null : new { RValue = result["rValue"], UValue = result["uValue"], Scope = result["scope"], Verdict = result["verdict"], Warnings = result["warnings"] },
                Error = estimation.ErrorCode is null ? null : new { Code = estimation.ErrorCode, Detail = estimation.ErrorDetail },
            },
        });
    }

    private static string NameOf(EstimationState state) => $"estimation.{state.ToString().ToLowerInvariant()}";
}
