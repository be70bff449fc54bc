using System.Text.Json;
using Wallflux.Api.Json;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Estimations;

/// <summary>One run of one method, with all that is needed to repeat it.</summary>
/// <param name="Progress">From 0 to 1.</param>
/// <param name="Stage">What a running estimation is doing.</param>
/// <param name="Result">Null until the estimation has succeeded.</param>
/// <param name="Error">Null unless the estimation has failed.</param>
/// <param name="Outputs">Which of the fit and draws routes have something to give.</param>
/// <param name="DataVersion">The version of the campaign's data that the run sees.</param>
/// <param name="Options">The method's options, defaults filled in.</param>
internal sealed record EstimationView(
    Guid Id,
    Guid CampaignId,
    string Method,
    EstimationState State,
    double Progress,
    string? Stage,
    StoredJson<EstimationResult>? Result,
    EstimationError? Error,
    IReadOnlyList<OutputKind> Outputs,
    int MethodVersion,
    int DataVersion,
    StoredJson<Dictionary<string, JsonElement>> Options,
    long Seed,
    DateTimeOffset? From,
    DateTimeOffset? To,
    DateTimeOffset CreatedAt,
    DateTimeOffset? StartedAt,
    DateTimeOffset? FinishedAt)
{
    internal bool IsFinished => State is not (EstimationState.Queued or EstimationState.Running);

    public static EstimationView Of(Estimation row, IReadOnlyList<OutputKind> outputs) => new(
        row.Id,
        row.CampaignId,
        row.Method,
        row.State,
        row.Progress,
        row.Stage,
        row.Result is { } result ? new(result) : null,
        row is { ErrorCode: { } code, ErrorDetail: { } detail } ? new(code, detail) : null,
        outputs,
        row.MethodVersion,
        row.DataVersion,
        new(row.Options),
        row.Seed,
        row.From,
        row.To,
        row.CreatedAt,
        row.StartedAt,
        row.FinishedAt);
}

/// <summary>Why there is no result.</summary>
/// <param name="Code">A stable identifier to branch on.</param>
/// <param name="Detail">The cause, and what to measure or change.</param>
internal sealed record EstimationError(string Code, string Detail);

/// <summary>The first of these that holds for any of a campaign's estimations; none where it has no estimation.</summary>
internal enum ResultsState
{
    Running,
    Queued,
    Succeeded,
    Failed,
    Cancelled,
    None,
}

/// <summary>All that has been estimated for a campaign.</summary>
/// <param name="Summary">The result of the best-ranked method that has succeeded, and of its latest run. Null until there is one.</param>
/// <param name="Estimations">Oldest first.</param>
/// <param name="Stopping">Whether the test can end. Null until layered has succeeded.</param>
internal sealed record CampaignResults(
    ResultsState State,
    StoredJson<EstimationResult>? Summary,
    string? SummaryMethod,
    Guid? SummaryEstimationId,
    IReadOnlyList<EstimationView> Estimations,
    MethodComparison Comparison,
    StopAdvice? Stopping);

/// <param name="Estimations">One for each method that suits the campaign.</param>
internal sealed record QueuedMethods(IReadOnlyList<EstimationView> Estimations, IReadOnlyList<UnsuitedMethod> Unsuited);

/// <param name="Detail">The measurement that the method lacks.</param>
internal sealed record UnsuitedMethod(string Method, string Code, string Detail);
