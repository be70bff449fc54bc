using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Api.Pages.Support;
using Wallflux.Infrastructure.Importing;

namespace Wallflux.Api.Pages.Campaigns;

[TakesUpload]
internal sealed class AppendModel(CampaignAppender appender, EstimationCatalog estimations) : CampaignModel
{
    public string Refusal { get; private set; } = "";

    public IActionResult OnGet() => LocalRedirect(Link());

    public async Task<IActionResult> OnPostAsync(CancellationToken cancellation)
    {
        // What was left out at the start of the record stays out.
        var window = new RunRequest { From = MainRun(await estimations.ResultsAsync(Tenant, Id, cancellation))?.From?.ToString("O") };
        if (!Request.HasFormContentType || Request.Form.Files.Count == 0)
            return Refuse("Choose the logger's export first.");
        try
        {
            var upload = await UploadReader.ReadAsync(Request.Form.Files, cancellation);
            await appender.AppendAsync(
                Tenant, Id, upload with { Spec = upload.Spec with { Estimate = true }, StatedFields = [.. upload.StatedFields, "estimate"], Window = window }, cancellation);
            return LocalRedirect(Link());
        }
        catch (Exception refusal) when (refusal is ImportException or ProblemException { Status: 400 or 413 or 422 })
        {
            return Refuse(refusal.Message);
        }
    }

    private PageResult Refuse(string reason)
    {
        (Refusal, Response.StatusCode) = (reason, StatusCodes.Status422UnprocessableEntity);
        return Page();
    }
}
