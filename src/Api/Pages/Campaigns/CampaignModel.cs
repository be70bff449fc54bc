using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Wallflux.Api.Auth;
using Wallflux.Api.Estimations;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Api.Pages.Campaigns;

/// <summary>A page about one campaign. The reader's choices travel in the address, so that a link shows the same to everyone.</summary>
internal abstract class CampaignModel : PageModel
{
    [FromRoute]
    public Guid Id { get; set; }

    /// <summary>Null for the campaign's summary.</summary>
    [FromQuery]
    public Guid? Estimation { get; set; }

    /// <summary>The half-width wanted of U, in per cent.</summary>
    [FromQuery]
    public double? Within { get; set; }

    public Units Units => Units.Find(Request.Query["units"]) ?? Units.Si;

    protected Guid Tenant => User.TenantId();

    /// <summary>An address at or below the campaign's that keeps the reader's units and precision.</summary>
    public string Link(string below = "", Guid? estimation = null, Units? units = null)
    {
        KeyValuePair<string, string?>[] choices =
            [new("estimation", estimation?.ToString()), new("units", (units ?? Units) == Units.Us ? Units.Us.Name : null), new("within", Within is { } share ? $"{share}" : null)];
        return $"/campaigns/{Id}{below}{QueryString.Create(choices.Where(choice => choice.Value is not null))}";
    }

    // Razor Pages would otherwise render a page that no handler has filled.
    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        if (context.HandlerMethod is null || (context.RouteData.Values["handler"] is string asked && !asked.Equals(context.HandlerMethod.Name, StringComparison.OrdinalIgnoreCase)))
            context.Result = NotFound();
    }

    /// <summary>The summary's run, else the latest.</summary>
    protected static EstimationView? MainRun(CampaignResults results) =>
        results.Estimations.LastOrDefault(run => results.SummaryEstimationId is null || run.Id == results.SummaryEstimationId);
}
