using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Infrastructure.Idempotency;

/// <summary>The reply to a request that bore an idempotency key. It is committed together with the request's work.</summary>
public sealed class RememberedReply
{
    /// <summary>SHA-256 of the tenant's id and the idempotency key.</summary>
    public required byte[] Id { get; init; }

    /// <summary>Null for the operator's requests.</summary>
    public required Guid? TenantId { get; init; }

    /// <summary>The campaign that the reply describes, and with which it is deleted.</summary>
    public required Guid? CampaignId { get; init; }

    public required byte[] Fingerprint { get; init; }

    public required int Status { get; init; }

    public required string? ContentType { get; init; }

    public required string? Location { get; init; }

    /// <summary>Encrypted unless it describes a campaign.</summary>
    public required byte[] Body { get; init; }

    public required DateTimeOffset ExpiresAt { get; init; }

    internal static void Map(EntityTypeBuilder<RememberedReply> replies)
    {
        replies.HasOne<Tenant>().WithMany().HasForeignKey(reply => reply.TenantId).OnDelete(DeleteBehavior.Cascade);
        replies.HasOne<Campaign>().WithMany().HasForeignKey(reply => reply.CampaignId).OnDelete(DeleteBehavior.Cascade);
        replies.HasIndex(reply => reply.ExpiresAt);
    }
}
