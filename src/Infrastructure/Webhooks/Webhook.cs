using Microsoft.EntityFrameworkCore;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Infrastructure.Webhooks;

/// <summary>An address at which a tenant wants to hear of finished estimations.</summary>
public sealed class Webhook
{
    public required Guid Id { get; init; }

    public required Guid TenantId { get; init; }

    public required string Url { get; init; }

    public required string[] Events { get; init; }

    /// <summary>The signing key. Signing needs the key itself, so a hash would not do.</summary>
    public required byte[] Secret { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    internal static void Map(ModelBuilder model)
    {
        model.Entity<Webhook>().HasOne<Tenant>().WithMany().HasForeignKey(webhook => webhook.TenantId);

        var deliveries = model.Entity<WebhookDelivery>();
        deliveries.HasOne<Estimation>().WithMany().HasForeignKey(delivery => delivery.EstimationId);
        deliveries.HasIndex(delivery => new { delivery.WebhookId, delivery.Id });
        deliveries.HasIndex(delivery => delivery.NextAttemptAt).HasFilter("next_attempt_at IS NOT NULL");
        deliveries.HasIndex(delivery => delivery.CreatedAt);
        deliveries.Property(delivery => delivery.State).HasConversion<string>();
        deliveries.Property(delivery => delivery.Payload).HasColumnType("json");
        deliveries.Property(delivery => delivery.Attempts).HasColumnType("json");
    }
}

/// <summary>Stored by name.</summary>
public enum DeliveryState
{
    Pending,
    Delivered,
    Failed,
}

/// <summary>One event on its way to one webhook.</summary>
public sealed class WebhookDelivery
{
    public required Guid Id { get; init; }

    public required Guid WebhookId { get; init; }

    public Webhook Webhook { get; init; } = null!;

    public required Guid EstimationId { get; init; }

    /// <summary>The body, the same at every attempt.</summary>
    public required string Payload { get; init; }

    public DeliveryState State { get; init; }

    /// <summary>Each <see cref="DeliveryAttempt"/> so far, as JSON.</summary>
    public string Attempts { get; init; } = "[]";

    /// <summary>Null once the delivery has ended.</summary>
    public required DateTimeOffset? NextAttemptAt { get; init; }

    /// <summary>Rises whenever a job is queued. Only the job that holds the latest number may send.</summary>
    public int Lease { get; init; }

    /// <summary>When the queued job is given up for lost. Null while there is none.</summary>
    public DateTimeOffset? LeasedUntil { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }
}

/// <summary>One try at a delivery.</summary>
/// <param name="Status">The receiver's HTTP status. Null where it gave none.</param>
/// <param name="Error">The cause and the cure. Null where the event was accepted.</param>
public sealed record DeliveryAttempt(DateTimeOffset At, int? Status, string? Error);
