using System.Security.Cryptography;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.StaticFiles;
using Wallflux.Api.Auth;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Pages.Support;

internal static class PageSetup
{
    private const string AssetFolder = "assets/";

    public static IServiceCollection AddPages(this IServiceCollection services)
    {
        services.AddDataProtection().SetApplicationName("Wallflux").PersistKeysToDbContext<WallfluxDb>();
        services.AddAntiforgery(options => (options.Cookie.Name, options.Cookie.SecurePolicy) = ("wallflux-form", CookieSecurePolicy.SameAsRequest));
        new AuthenticationBuilder(services).AddCookie(SignInCookie.Scheme, SignInCookie.Configure);
        services.AddAuthorizationBuilder().AddPolicy(SignInCookie.Scheme, policy => policy.AddAuthenticationSchemes(SignInCookie.Scheme).Combine(ApiKeys.TenantPolicy));
        services.AddRazorPages()
            .AddMvcOptions(options => options.Filters.Add(new PageHeaders()))
            .ConfigureApplicationPartManager(parts => parts.ApplicationParts.Clear())
            .AddApplicationPart(typeof(PageSetup).Assembly);
        return services;
    }

    public static void MapPages(this IEndpointRouteBuilder app)
    {
        app.MapRazorPages().RequireAuthorization(SignInCookie.Scheme);
        app.MapGet("/", () => Results.LocalRedirect("/campaigns")).ExcludeFromDescription();

        var assets = typeof(PageSetup).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(AssetFolder, StringComparison.Ordinal)).ToDictionary(name => name, Asset);
        app.MapGet($"/{AssetFolder}{{name}}", (string name, HttpResponse response) =>
        {
            response.Headers.CacheControl = "no-cache";
            return assets.GetValueOrDefault(AssetFolder + name) ?? Results.NotFound();
        }).ExcludeFromDescription();
    }

    private static IResult Asset(string name)
    {
        using var stream = typeof(PageSetup).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        var type = new FileExtensionContentTypeProvider().Mappings[Path.GetExtension(name)];
        return Results.Bytes(content, $"{type}; charset=utf-8", entityTag: new($"\"{Convert.ToHexString(SHA256.HashData(content))}\""));
    }
}
