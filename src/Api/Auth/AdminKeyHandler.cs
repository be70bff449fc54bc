using System.Buffers.Text;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;
using Wallflux.Api.Admin;
using Wallflux.Api.Errors;

namespace Wallflux.Api.Auth;

/// <summary>Admits the operator. Browsers resend Basic credentials unasked, so those open only the dashboard, which changes nothing.</summary>
internal sealed class AdminKeyHandler(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, TenancySettings settings)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    private bool IsDashboard => Request.Path.StartsWithSegments(AdminRoutes.Dashboard, StringComparison.OrdinalIgnoreCase);

    private string? SentKey => Request.Credentials("Bearer") ?? (IsDashboard ? BasicPassword() : null);

    // The dashboard asks for an anti-forgery token, which an identity without claims cannot get.
    protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(
        SentKey is { } sent && settings.AdminKey is { } key && CryptographicOperations.FixedTimeEquals(ApiKeys.Hash(sent), ApiKeys.Hash(key))
            ? AuthenticateResult.Success(new(new(new ClaimsIdentity([new(ClaimTypes.Name, "operator")], Scheme.Name)), Scheme.Name))
            : AuthenticateResult.NoResult());

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = IsDashboard ? "Basic realm=\"Wallflux\"" : "Bearer";
        var cure = IsDashboard ? "Give it as the password, with any user name." : "Send it as \"Authorization: Bearer KEY\".";
        return Problem.WriteAsync(Context, new(401, SentKey is null ? "missingKey" : "invalidKey", $"This route needs the key set as Wallflux__Auth__AdminKey. {cure}"));
    }

    private string? BasicPassword() => Request.Credentials("Basic") is { } pair && Base64.IsValid(pair)
        ? Encoding.UTF8.GetString(Convert.FromBase64String(pair)).Split(':', 2)[^1]
        : null;
}
