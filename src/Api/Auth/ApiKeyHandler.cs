using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;
using Wallflux.Api.Errors;

namespace Wallflux.Api.Auth;

internal sealed class ApiKeyHandler(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, KeyLookup keys)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    private string? SentKey => Request.Credentials("Bearer");

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync() =>
        SentKey is { } sent && await keys.FindAsync(sent, Context.RequestAborted) is { } user
            ? AuthenticateResult.Success(new(user, Scheme.Name))
            : AuthenticateResult.NoResult();

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        return Problem.WriteAsync(Context, SentKey is null
            ? new(401, "missingKey", "This route needs an API key. Send the header \"Authorization: Bearer KEY\".")
            : new(401, "invalidKey", "The API key is not known here, or was revoked. Check that it was copied whole, or ask the operator for a new one."));
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        Problem.WriteAsync(Context, ProblemException.ReadOnlyKey());
}
