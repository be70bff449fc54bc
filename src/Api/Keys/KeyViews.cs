namespace Wallflux.Api.Keys;

/// <summary>A key to create.</summary>
internal sealed record KeyRequest
{
    /// <summary>What the key is for, in 1 to 200 characters.</summary>
    public string Name { get; init; } = "";

    /// <summary>Confines the key to GET routes, previews and simulations.</summary>
    public bool ReadOnly { get; init; }
}

/// <summary>How to replace a key.</summary>
internal sealed record RotationRequest
{
    /// <summary>How long the old key goes on working, s: up to 30 days. Unset: it stops at once.</summary>
    public int OverlapSeconds { get; init; }
}

/// <summary>A key that works, without its secret.</summary>
/// <param name="ExpiresAt">The end of its overlap, once it has been rotated.</param>
internal sealed record KeyView(Guid Id, string Name, bool ReadOnly, DateTimeOffset CreatedAt, DateTimeOffset? ExpiresAt);

/// <summary>A key with its secret.</summary>
/// <param name="Key">Shown only this once.</param>
internal sealed record NewKey(Guid Id, string Name, bool ReadOnly, DateTimeOffset CreatedAt, string Key);

/// <summary>The keys that work, oldest first.</summary>
internal sealed record KeyList(IReadOnlyList<KeyView> Items);
