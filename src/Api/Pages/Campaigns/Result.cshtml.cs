using Microsoft.AspNetCore.Mvc;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Estimations;
using Wallflux.Api.Reports;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Pages.Campaigns;

internal sealed class ResultModel(FindingsLoader loader, CampaignCatalog campaigns, EstimationCatalog estimations, EstimationStarter starter, MethodRegistry methods) : CampaignModel
{
    private IReadOnlyList<UnsuitedMethod> unsuited = [];

    public Findings Findings { get; private set; } = null!;

    public CampaignResults Results { get; private set; } = null!;

    public IEnumerable<MethodDescription> Suited =>
        methods.All.Select(method => method.Description).ExceptBy(unsuited.Select(each => each.Method), method => method.Name).OrderBy(method => method.Rank);

    /// <summary>The methods for this kind of test that lack a measurement.</summary>
    public IEnumerable<UnsuitedMethod> Lacking => unsuited.Where(each => methods.Find(each.Method)!.Description.Protocols.Contains(Findings.Spec.Protocol.Kind));

    public IEnumerable<EstimationView> Unfinished => Results.Estimations.Where(run => !run.IsFinished);

    /// <summary>Each method's latest run, where that failed.</summary>
    public IEnumerable<EstimationView> Failed => Results.Estimations.Reverse().DistinctBy(run => run.Method).Where(run => run.Error is not null).OrderBy(Rank);

    /// <summary>The run asked for, else the summary, else the latest. A further method fits the same period as it.</summary>
    public EstimationView? Current => Results.Estimations.FirstOrDefault(run => run.Id == Estimation) ?? MainRun(Results);

    /// <summary>A summary is held back while a better one is on its way, or the headline would change under the reader.</summary>
    public bool HasResult => Current is { State: EstimationState.Succeeded } shown && (Estimation is not null || !Unfinished.Any(run => Outranks(run, shown)));

    /// <summary>The page is loaded again when this changes.</summary>
    public string Phase => $"{Unfinished.Any()} {(HasResult ? Current?.Id : null)}";

    public string Title(string method) => methods.Find(method)?.Description.Title ?? method;

    public bool Outranks(EstimationView run, EstimationView other) => Rank(run) <= Rank(other);

    public static string Tone(Verdict verdict) => verdict == Verdict.Reliable ? "good" : "warning";

    public async Task OnGetAsync(CancellationToken cancellation)
    {
        Findings = await loader.LoadAsync(Tenant, Id, Estimation, cancellation);
        Within = Within is { } share && double.IsFinite(share) ? Math.Clamp(share, 1, 100) : null;
        Results = Within is null ? Findings.Results : Findings.Results with { Stopping = (await estimations.ResultsAsync(Tenant, Id, Within / 100, cancellation)).Stopping };
        unsuited = starter.Unsuited(Findings.Spec.ToSurvey(Findings.Record.Between(Current?.From, Current?.To) ?? Findings.Record));
    }

    public async Task<IActionResult> OnGetProgressAsync(CancellationToken cancellation)
    {
        Results = await estimations.ResultsAsync(Tenant, Id, cancellation);
        return Partial("_Progress", this);
    }

    /// <param name="method">Null for all that suit.</param>
    public async Task<IActionResult> OnPostRunAsync(string? method, string? from, string? to, CancellationToken cancellation)
    {
        if (method is not null)
            return LocalRedirect(Link(estimation: (await starter.StartAsync(Tenant, Id, new() { Method = method, From = from, To = to }, cancellation)).Id));
        await starter.StartAllAsync(Tenant, Id, new() { From = from, To = to }, cancellation);
        return LocalRedirect(Link());
    }

    public async Task<IActionResult> OnPostCancelAsync(Guid[] run, CancellationToken cancellation)
    {
        foreach (var id in run)
            await estimations.CancelAsync(Tenant, Id, id, cancellation);
        return LocalRedirect(Link());
    }

    public async Task<IActionResult> OnPostDeleteAsync(CancellationToken cancellation)
    {
        await campaigns.DeleteAsync(Tenant, Id, cancellation);
        return LocalRedirect("/campaigns");
    }

    private int Rank(EstimationView run) => methods.Find(run.Method)?.Description.Rank ?? int.MaxValue;
}
