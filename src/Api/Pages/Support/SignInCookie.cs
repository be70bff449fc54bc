using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Wallflux.Api.Auth;
using Wallflux.Api.Errors;

namespace Wallflux.Api.Pages.Support;

/// <summary>The cookie holds only the key's hash, so each request gets the rights that the key has at that moment.</summary>
internal static class SignInCookie
{
    public const string Scheme = "Cookie", SignInPath = "/sign-in";

    private const string HashClaim = "keyHash";

    public static Task IssueAsync(HttpContext context, byte[] keyHash) =>
        context.SignInAsync(Scheme, new(new ClaimsIdentity([new(HashClaim, Convert.ToHexString(keyHash))], Scheme)));

    public static void Configure(CookieAuthenticationOptions options)
    {
        // Lax, so that a link to a campaign works from an e-mail. Every change needs the anti-forgery token as well.
        options.Cookie = new() { Name = "wallflux", Path = "/", HttpOnly = true, SameSite = SameSiteMode.Lax, SecurePolicy = CookieSecurePolicy.SameAsRequest };
        (options.ExpireTimeSpan, options.SlidingExpiration) = (TimeSpan.FromHours(12), true);
        options.Events = new()
        {
            OnValidatePrincipal = ValidateAsync,
            OnRedirectToLogin = redirect => ChallengeAsync(redirect.HttpContext),
            OnRedirectToAccessDenied = redirect => Problem.WriteAsync(redirect.HttpContext, ProblemException.ReadOnlyKey()),
        };
    }

    private static async Task ValidateAsync(CookieValidatePrincipalContext context)
    {
        var keys = context.HttpContext.RequestServices.GetRequiredService<KeyLookup>();
        if (context.Principal?.FindFirstValue(HashClaim) is not { } hash || await keys.FindAsync(Convert.FromHexString(hash), context.HttpContext.RequestAborted) is not { } user)
        {
            context.RejectPrincipal();
            return;
        }

        // A renewed cookie is written from this principal.
        user.Identities.First().AddClaim(new(HashClaim, hash));
        context.ReplacePrincipal(user);
    }

    private static Task ChallengeAsync(HttpContext context)
    {
        if (!ErrorPage.Suits(context))
            return Problem.WriteAsync(context, new(401, "signedOut", "You are no longer signed in. Reload the page and sign in again."));
        var back = HttpMethods.IsGet(context.Request.Method) ? QueryString.Create("returnUrl", context.Request.Path + context.Request.QueryString) : default;
        context.Response.Redirect(SignInPath + back);
        return Task.CompletedTask;
    }
}
