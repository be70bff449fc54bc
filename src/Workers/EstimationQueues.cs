using System.Text.Json.Nodes;
using Hangfire;
using Hangfire.States;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Workers;

/// <summary>
/// The two queues. A Hangfire job in one is a ticket: it names no estimation, and its worker claims the one whose turn it is.
/// So a spare ticket does nothing, and a lost one can be replaced.
/// </summary>
public static class EstimationQueues
{
    private const int MostDrawsOfAShortRun = 10_000;

    /// <param name="options">The method's options as JSON, defaults filled in.</param>
    public static bool IsLong(MethodDescription method, ProtocolKind protocol, string options) =>
        method.IsLong || protocol == ProtocolKind.HeatedPatch || (int?)JsonNode.Parse(options)?["draws"] > MostDrawsOfAShortRun;

    internal static string Name(bool isLong) => isLong ? "long" : "short";

    internal static void IssueTicket(this IBackgroundJobClient jobs, bool isLong) =>
        jobs.Create<EstimationJob>(job => job.RunAsync(isLong, CancellationToken.None), new EnqueuedState(Name(isLong)));

    internal static IQueryable<Estimation> Waiting(this WallfluxDb db, bool isLong) =>
        db.Estimations.Where(row => row.State == EstimationState.Queued && row.IsLong == isLong);
}
