using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Auth;

/// <summary>Marks a POST route that a read-only key may use.</summary>
internal sealed class StoresNothing;

internal static class ApiKeys
{
    public const string Scheme = "ApiKey", AdminScheme = "AdminKey", TenantClaim = "tenant", WriteClaim = "write", RateClaim = "requestsPerSecond";

    public static AuthorizationPolicy TenantPolicy { get; } =
        new AuthorizationPolicyBuilder().RequireClaim(TenantClaim).RequireAssertion(access => access.User.MayWrite() || OnlyReads(access.Resource)).Build();

    public static IServiceCollection AddApiKeys(this IServiceCollection services)
    {
        // AddAuthentication would also start data protection, whose key ring a worker never uses.
        services.AddAuthenticationCore(options => options.DefaultScheme = Scheme).AddWebEncoders();
        new AuthenticationBuilder(services)
            .AddScheme<AuthenticationSchemeOptions, ApiKeyHandler>(Scheme, null)
            .AddScheme<AuthenticationSchemeOptions, AdminKeyHandler>(AdminScheme, null);
        services.AddAuthorizationBuilder()
            .SetDefaultPolicy(TenantPolicy)
            .AddPolicy(AdminScheme, policy => policy.AddAuthenticationSchemes(AdminScheme).RequireAuthenticatedUser());
        return services.AddScoped<KeyLookup>().AddScoped<FirstTenant>();
    }

    public static string Generate() => $"wf_{RandomNumberGenerator.GetHexString(48, lowercase: true)}";

    /// <summary>Keys are long and random, so a fast hash without salt is enough, and can be looked up by index.</summary>
    public static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    public static IQueryable<ApiKey> LiveAt(this IQueryable<ApiKey> keys, DateTimeOffset now) => keys.Where(key => key.ExpiresAt == null || key.ExpiresAt > now);

    public static Guid TenantId(this ClaimsPrincipal user) =>
        Guid.Parse(user.FindFirstValue(TenantClaim) ?? throw new InvalidOperationException("The route does not require a key."));

    public static bool MayWrite(this ClaimsPrincipal user) => user.FindFirst(WriteClaim) is not null;

    /// <summary>What follows the scheme in the Authorization header.</summary>
    public static string? Credentials(this HttpRequest request, string scheme) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith($"{scheme} ", StringComparison.OrdinalIgnoreCase) ? header[scheme.Length..].Trim() : null;

    private static bool OnlyReads(object? resource) =>
        resource is HttpContext context && (HttpMethods.IsGet(context.Request.Method) || context.GetEndpoint()?.Metadata.GetMetadata<StoresNothing>() is not null);
}
