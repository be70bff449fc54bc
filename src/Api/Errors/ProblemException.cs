namespace Wallflux.Api.Errors;

/// <summary>A request cannot be met. The detail names the cause and the cure.</summary>
internal sealed class ProblemException(int status, string code, string detail) : Exception(detail)
{
    public int Status => status;

    /// <summary>A stable camelCase identifier.</summary>
    public string Code => code;

    /// <summary>The messages by field, where fields are at fault.</summary>
    public IReadOnlyDictionary<string, string[]>? Errors { get; init; }

    public IReadOnlyDictionary<string, object?>? Extensions { get; init; }

    public int? RetryAfterSeconds { get; init; }

    public static ProblemException ReadOnlyKey() => new(403, "readOnlyKey", "This key may only read. Use a read-write key to change anything.");

    public static ProblemException CampaignNotFound(Guid id) =>
        new(404, "campaignNotFound", $"There is no campaign {id} for this key. GET /v1/campaigns lists yours.");

    public static ProblemException EstimationNotFound(Guid campaignId, Guid id) =>
        new(404, "estimationNotFound", $"There is no estimation {id} in campaign {campaignId} for this key. The campaign's results list its estimations.");
}
