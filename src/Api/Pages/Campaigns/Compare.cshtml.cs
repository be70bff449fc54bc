using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Api.Reports;
using Wallflux.Api.Retrofits;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Api.Pages.Campaigns;

/// <summary>Compares this campaign, as the later one, with another.</summary>
internal sealed class CompareModel(CampaignCatalog campaigns, FindingsLoader loader, RetrofitComparer comparer) : CampaignModel
{
    public const int MostChoices = 20;

    public CampaignView After { get; private set; } = null!;

    public CampaignView? Before { get; private set; }

    public RetrofitComparison? Comparison { get; private set; }

    public List<Plot> Posteriors { get; } = [];

    public string? Search { get; private set; }

    public IReadOnlyList<CampaignView> Choices { get; private set; } = [];

    public string Against(Guid before, Units? units = null) => $"/campaigns/{Id}/compare?before={before}&units={(units ?? Units).Name}";

    public async Task OnGetAsync(Guid? before, string? q, CancellationToken cancellation)
    {
        (After, Search) = (await campaigns.GetAsync(Tenant, Id, cancellation), q?.Trim());
        if (before is { } earlier && earlier != Id)
            await CompareAsync(earlier, cancellation);
        if (Comparison is null)
            Choices = [.. (await campaigns.ListAsync(Tenant, new(null, [], Search), Paging.Read(null, MostChoices + 1), cancellation)).Items.Where(each => each.Id != Id).Take(MostChoices)];
    }

    private async Task CompareAsync(Guid earlier, CancellationToken cancellation)
    {
        Before = await campaigns.GetAsync(Tenant, earlier, cancellation);
        try
        {
            Comparison = await comparer.CompareAsync(Tenant, earlier, Id, cancellation);
        }
        catch (ProblemException lack) when (lack.Code == "noResult")
        {
            return;
        }

        var before = (await loader.LoadAsync(Tenant, earlier, Comparison.Before.EstimationId, cancellation)).Chosen?.Draws?.Columns;
        var after = (await loader.LoadAsync(Tenant, Id, Comparison.After.EstimationId, cancellation)).Chosen?.Draws?.Columns;
        foreach (var (column, name, unit) in new[] { ("uValue", "U-value", Units.U), ("rValue", "R-value", Units.R) })
        {
            if (before?.FirstOrDefault(each => each.Name == column) is { } was && after?.FirstOrDefault(each => each.Name == column) is { } now)
                Posteriors.Add(Plots.BeforeAndAfter(name, was.Values, now.Values, unit));
        }
    }
}
