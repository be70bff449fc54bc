using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Wallflux.Api.Auth;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Api.Pages.Support;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing;

namespace Wallflux.Api.Pages;

/// <summary>Takes the same multipart body as the API. A refused file is an ordinary step here, so it answers 200.</summary>
[TakesUpload]
internal sealed class UploadModel(CampaignCreator creator) : PageModel
{
    private const int PlottedPoints = 600;

    public IActionResult OnGet() => User.MayWrite() ? Page() : throw ProblemException.ReadOnlyKey();

    public async Task<IActionResult> OnPostPreviewAsync(CancellationToken cancellation)
    {
        try
        {
            var upload = await UploadReader.ReadAsync(Request, cancellation);
            return Partial("_Preview", new UploadPreview(Importer.Preview(upload.Files, upload.Spec.ToImportOptions(), PlottedPoints, cancellation)));
        }
        catch (Exception exception) when (Refusal(exception) is { } refusal)
        {
            return Partial("_Refusal", refusal);
        }
    }

    public async Task<IActionResult> OnPostAsync([FromQuery] string? from, [FromQuery] string? to, CancellationToken cancellation)
    {
        try
        {
            var upload = await UploadReader.ReadAsync(Request, cancellation);
            var campaign = await creator.CreateAsync(User.TenantId(), upload with { Window = new() { From = from, To = to } }, cancellation);
            return new JsonResult(new { location = $"/campaigns/{campaign.Id}" });
        }
        catch (Exception exception) when (Refusal(exception) is { } refusal)
        {
            return new JsonResult(new { detail = refusal.Message });
        }
    }

    private static Warning? Refusal(Exception exception) => exception switch
    {
        ImportException import => UploadPreview.Reworded(new(import.Code, import.Message)),
        ProblemException { Status: 422 } problem => new(problem.Code, problem.Message),
        _ => null,
    };
}
