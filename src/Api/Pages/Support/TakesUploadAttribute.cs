using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Wallflux.Api.Pages.Support;

/// <summary>
/// A POST to this page waits for an upload slot. If it sends its anti-forgery token in the RequestVerificationToken header,
/// its body is left for <see cref="Wallflux.Api.Campaigns.UploadReader"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TakesUploadAttribute : Attribute, IAsyncResourceFilter
{
    public Task OnResourceExecutionAsync(ResourceExecutingContext context, ResourceExecutionDelegate next)
    {
        if (context.HttpContext.Request.Headers.ContainsKey("RequestVerificationToken"))
        {
            context.ValueProviderFactories.RemoveType<FormValueProviderFactory>();
            context.ValueProviderFactories.RemoveType<FormFileValueProviderFactory>();
            context.ValueProviderFactories.RemoveType<JQueryFormValueProviderFactory>();
        }

        return next();
    }
}
