using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Wallflux.Api.Auth;
using Wallflux.Api.Pages.Support;

namespace Wallflux.Api.Pages;

[AllowAnonymous]
internal sealed class SignInModel(KeyLookup keys) : PageModel
{
    public bool Refused { get; private set; }

    public async Task<IActionResult> OnPostAsync([FromForm] string? key, [FromQuery] string? returnUrl, CancellationToken cancellation)
    {
        var hash = ApiKeys.Hash(key?.Trim() ?? "");
        Refused = await keys.FindAsync(hash, cancellation) is null;
        if (Refused)
            return Page();
        await SignInCookie.IssueAsync(HttpContext, hash);
        return LocalRedirect(Url.IsLocalUrl(returnUrl) && System.Text.Ascii.IsValid(returnUrl) ? returnUrl : "/campaigns");
    }
}
