using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Api.Pages.Support;
using Wallflux.Domain.Methods;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Pages.Campaigns;

[TakesUpload]
internal sealed class AppendModel(CampaignAppender appender, EstimationCatalog estimations, EstimationStarter starter, MethodRegistry methods) : CampaignModel
{
    public string Refusal { get; private set; } = "";

    public IActionResult OnGet() => LocalRedirect(Link());

    public async Task<IActionResult> OnPostAsync(CancellationToken cancellation)
    {
        var results = await estimations.ResultsAsync(Tenant, Id, cancellation);
        if (!Request.HasFormContentType || Request.Form.Files.Count == 0)
            return Refuse("Choose the logger's export first.");
        try
        {
            await AppendAsync(results.Estimations.FirstOrDefault(run => run.Id == results.SummaryEstimationId)?.From, cancellation);
            return LocalRedirect(Link());
        }
        catch (Exception refusal) when (refusal is ImportException or ProblemException { Status: 400 or 413 or 422 })
        {
            return Refuse(refusal.Message);
        }
    }

    /// <param name="from">The start of the period chosen before, so that what was left out stays out.</param>
    private async Task AppendAsync(DateTimeOffset? from, CancellationToken cancellation)
    {
        var upload = await UploadReader.ReadAsync(Request.Form.Files, cancellation);
        using var transaction = AmbientTransaction.Begin();
        var campaign = await appender.AppendAsync(
            Tenant, Id, upload with { Spec = upload.Spec with { Estimate = false }, StatedFields = [.. upload.StatedFields, "estimate"] }, cancellation);
        var protocol = campaign.Spec.Read().Protocol.Kind;
        foreach (var method in methods.All.Select(each => each.Description).Where(method => method.RunsByDefault && method.Protocols.Contains(protocol)))
            await starter.StartAsync(Tenant, Id, new() { Method = method.Name, From = from?.ToString("O") }, cancellation);
        transaction.Complete();
    }

    private PageResult Refuse(string reason)
    {
        (Refusal, Response.StatusCode) = (reason, StatusCodes.Status422UnprocessableEntity);
        return Page();
    }
}
