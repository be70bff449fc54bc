using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Wallflux.Api.Auth;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Estimations;
using Wallflux.Api.Pages.Support;
using Wallflux.Domain.Results;

namespace Wallflux.Api.Pages;

[TakesUpload]
internal sealed class CampaignListModel(CampaignCatalog campaigns, EstimationCatalog estimations, CampaignCreator creator) : PageModel
{
    private const int PageSize = 25;

    public string? Search { get; private set; }

    public bool IsLaterPage { get; private set; }

    public string? NextCursor { get; private set; }

    public List<(CampaignView Campaign, ResultsState State, EstimationResult? Result)> Rows { get; } = [];

    public async Task OnGetAsync(string? q, string? cursor, CancellationToken cancellation)
    {
        (Search, IsLaterPage) = (q?.Trim(), cursor is not null);
        (var items, NextCursor) = await campaigns.ListAsync(User.TenantId(), new(null, [], Search), Paging.Read(cursor, PageSize), cancellation);
        foreach (var campaign in items)
        {
            var results = await estimations.ResultsAsync(User.TenantId(), campaign.Id, cancellation);
            Rows.Add((campaign, results.State, results.Summary?.Read()));
        }
    }

    public async Task<IActionResult> OnPostAsync(CancellationToken cancellation) =>
        LocalRedirect($"/campaigns/{(await creator.CreateAsync(User.TenantId(), CampaignUpload.Sample(), cancellation)).Id}");
}
