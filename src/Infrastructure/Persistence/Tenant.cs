namespace Wallflux.Infrastructure.Persistence;

/// <summary>A customer. It sees its own campaigns and no others.</summary>
public sealed class Tenant
{
    public required Guid Id { get; init; }

    public required string Name { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }
}

public sealed class ApiKey
{
    public required Guid Id { get; init; }

    public required Guid TenantId { get; init; }

    public required string Name { get; init; }

    /// <summary>SHA-256 of the key, which is itself never stored.</summary>
    public required byte[] Hash { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }
}
