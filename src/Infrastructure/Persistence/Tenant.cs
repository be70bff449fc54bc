namespace Wallflux.Infrastructure.Persistence;

/// <summary>A customer. It sees its own campaigns and no others.</summary>
public sealed class Tenant
{
    public required Guid Id { get; init; }

    public required string Name { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>Null, here and in the limits below, follows the service's setting.</summary>
    public int? RequestsPerSecond { get; init; }

    public long? MaxStoredBytes { get; init; }

    public int? MaxUnfinishedEstimations { get; init; }
}

public sealed class ApiKey
{
    public required Guid Id { get; init; }

    public required Guid TenantId { get; init; }

    public required string Name { get; init; }

    /// <summary>SHA-256 of the key, which is itself never stored.</summary>
    public required byte[] Hash { get; init; }

    public bool ReadOnly { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    /// <summary>When the key stops working. Revoking and rotating set it.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }
}
