namespace Wallflux.Infrastructure.Persistence;

/// <summary>Stored by name.</summary>
public enum EstimationState
{
    Queued,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

/// <summary>One run of one method, with all that is needed to repeat it.</summary>
public sealed class Estimation
{
    public required Guid Id { get; init; }

    public required Guid CampaignId { get; init; }

    public required int DataVersion { get; init; }

    public required string Method { get; init; }

    public required int MethodVersion { get; init; }

    /// <summary>The method's options as JSON, defaults filled in.</summary>
    public required string Options { get; init; }

    public required long Seed { get; init; }

    public DateTimeOffset? From { get; init; }

    public DateTimeOffset? To { get; init; }

    public EstimationState State { get; init; }

    public string? Stage { get; init; }

    public double Progress { get; init; }

    /// <summary>Whether it waits in the queue for long estimations, and gives way to short ones.</summary>
    public bool IsLong { get; init; }

    /// <summary>Its place in its queue, in which tenants alternate. Null comes first: it has had its turn, and was interrupted.</summary>
    public long? Turn { get; init; }

    /// <summary>When its worker last gave a sign of life, by the database's clock.</summary>
    public DateTimeOffset? HeartbeatAt { get; init; }

    /// <summary>Rises with every claim. A worker writes only while the row still holds the number it claimed.</summary>
    public int Attempt { get; init; }

    /// <summary>How many attempts ended without a word, as when their process died.</summary>
    public int LostAttempts { get; init; }

    /// <summary>The result as JSON, served as it is stored.</summary>
    public string? Result { get; init; }

    public string? ErrorCode { get; init; }

    public string? ErrorDetail { get; init; }

    public required DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset? StartedAt { get; init; }

    public DateTimeOffset? FinishedAt { get; init; }

    public List<EstimationOutput> Outputs { get; } = [];
}

/// <summary>Stored by name.</summary>
public enum OutputKind
{
    Fit,
    Draws,
}

/// <summary>A bulky part of a result, packed by <see cref="Blobs"/> and loaded only when asked for.</summary>
public sealed class EstimationOutput
{
    public required Guid EstimationId { get; init; }

    public required OutputKind Kind { get; init; }

    public required byte[] Content { get; init; }
}

public static class EstimationQueries
{
    public static IQueryable<Estimation> Unfinished(this IQueryable<Estimation> estimations) =>
        estimations.Where(estimation => estimation.State == EstimationState.Queued || estimation.State == EstimationState.Running);
}
