using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authentication;

namespace Wallflux.Api.Auth;

internal static class ApiKeys
{
    public const string Scheme = "ApiKey", TenantClaim = "tenant";

    public static IServiceCollection AddApiKeys(this IServiceCollection services)
    {
        // AddAuthentication would also start data protection, which writes a key ring that bearer keys never use.
        services.AddAuthenticationCore(options => options.DefaultScheme = Scheme).AddWebEncoders();
        new AuthenticationBuilder(services).AddScheme<AuthenticationSchemeOptions, ApiKeyHandler>(Scheme, null);
        return services.AddAuthorization().AddScoped<FirstTenant>();
    }

    public static string Generate() => $"wf_{RandomNumberGenerator.GetHexString(48, lowercase: true)}";

    /// <summary>Keys are long and random, so a fast hash without salt is enough, and can be looked up by index.</summary>
    public static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    public static Guid TenantId(this ClaimsPrincipal user) =>
        Guid.Parse(user.FindFirstValue(TenantClaim) ?? throw new InvalidOperationException("The route does not require a key."));
}
