using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Wallflux.Api.Admin;
using Wallflux.Api.Errors;

namespace Wallflux.Api.Pages.Support;

/// <summary>Shows a problem to a person. The API, and the pages' scripts, get the problem document.</summary>
internal static class ErrorPage
{
    private static readonly string[] ForPrograms = ["/v1", "/health", AdminRoutes.Dashboard];

    public static bool Suits(HttpContext context) =>
        context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.OrdinalIgnoreCase)
        && !ForPrograms.Any(root => context.Request.Path.StartsWithSegments(root, StringComparison.OrdinalIgnoreCase))
        && context.RequestServices.GetService<IActionResultExecutor<ViewResult>>() is not null;

    public static Task WriteAsync(HttpContext context, ProblemException problem)
    {
        PageHeaders.Set(context.Response);
        var data = new ViewDataDictionary(new EmptyModelMetadataProvider(), new()) { Model = problem };
        return new ViewResult { ViewName = "/Pages/Shared/Problem.cshtml", ViewData = data }.ExecuteResultAsync(new(context, new(), new()));
    }
}
