using Wallflux.Api.Errors;

namespace Wallflux.Api.Limits;

/// <summary>The limits that apply to a tenant.</summary>
/// <param name="RequestsPerSecond">In each API process. Ten seconds' worth may come at once.</param>
/// <param name="MaxStoredBytes">Files, imported records, draws and fitted series.</param>
/// <param name="MaxUnfinishedEstimations">Queued or running.</param>
internal sealed record TenantLimits(int RequestsPerSecond, long MaxStoredBytes, int MaxUnfinishedEstimations)
{
    public const int LargestCount = 10_000_000;
    public const long LargestBytes = 1_000_000_000_000_000;
}

/// <summary>A tenant's own limits. One that is unset follows the service's setting.</summary>
internal sealed record LimitOverrides
{
    /// <summary>In each API process, from 1.</summary>
    public int? RequestsPerSecond { get; init; }

    /// <summary>Files, imported records, draws and fitted series. 0 stops uploads and estimations.</summary>
    public long? MaxStoredBytes { get; init; }

    /// <summary>Queued or running. 0 stops estimations.</summary>
    public int? MaxUnfinishedEstimations { get; init; }

    public void Check(string parent, FieldErrors errors)
    {
        void Within(string field, long? value, long least, long most)
        {
            if (value < least || value > most)
                errors.Add(FieldErrors.Path(parent, field), $"must lie from {least} to {most}. Leave it out to follow the service's setting.");
        }

        Within("requestsPerSecond", RequestsPerSecond, 1, TenantLimits.LargestCount);
        Within("maxStoredBytes", MaxStoredBytes, 0, TenantLimits.LargestBytes);
        Within("maxUnfinishedEstimations", MaxUnfinishedEstimations, 0, TenantLimits.LargestCount);
    }
}

/// <summary>What a tenant holds now.</summary>
/// <param name="UnfinishedEstimations">Queued or running.</param>
/// <param name="StoredBytes">Files, imported records, draws and fitted series.</param>
internal sealed record UsageView(int Campaigns, int Estimations, int UnfinishedEstimations, long StoredBytes, TenantLimits Limits);
