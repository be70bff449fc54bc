using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Options;
using Wallflux.Api.Errors;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Auth;

internal sealed class ApiKeyHandler(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, WallfluxDb db)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    private const string Prefix = "Bearer ";

    private string? SentKey =>
        Request.Headers.Authorization is [{ } header] && header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? header[Prefix.Length..].Trim() : null;

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (SentKey is not { } sent)
            return AuthenticateResult.NoResult();
        var hash = ApiKeys.Hash(sent);
        if (await db.ApiKeys.SingleOrDefaultAsync(key => key.Hash == hash, Context.RequestAborted) is not { } found)
            return AuthenticateResult.NoResult();
        var identity = new ClaimsIdentity([new(ApiKeys.TenantClaim, found.TenantId.ToString())], Scheme.Name);
        return AuthenticateResult.Success(new(new(identity), Scheme.Name));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        Response.Headers.WWWAuthenticate = "Bearer";
        return Problem.WriteAsync(Context, SentKey is null
            ? new(401, "missingKey", "This route needs an API key. Send the header \"Authorization: Bearer KEY\".")
            : new(401, "invalidKey", "The API key is not known here. Check that it was copied whole, or ask the operator for a new one."));
    }
}
