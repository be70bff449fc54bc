using Microsoft.AspNetCore.Mvc.Filters;

namespace Wallflux.Api.Pages.Support;

/// <summary>Forbids inline script and style, other origins, framing and caching. It runs before the handler, which may overrule it.</summary>
internal sealed class PageHeaders : IAsyncResourceFilter
{
    public static void Set(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers.CacheControl = "no-cache, no-store";
    }

    public Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next)
    {
        Set(context.HttpContext.Response);
        return next();
    }
}
