using System.Text.Json.Serialization;
using Microsoft.AspNetCore.WebUtilities;
using Wallflux.Api.Pages.Support;

namespace Wallflux.Api.Errors;

/// <summary>An error, as RFC 9457 problem details.</summary>
/// <param name="Title">The status code's phrase.</param>
/// <param name="Code">A stable identifier to branch on.</param>
/// <param name="Detail">The cause and the cure, fit to show to a user.</param>
/// <param name="Errors">The messages by field, where fields are at fault.</param>
internal sealed record Problem(
    string Title,
    int Status,
    string Code,
    string Detail,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyDictionary<string, string[]>? Errors)
{
    public const string MediaType = "application/problem+json";

    public string Type { get; } = "about:blank";

    [JsonExtensionData]
    public Dictionary<string, object?>? Extensions { get; init; }

    public static Task WriteAsync(HttpContext context, ProblemException problem)
    {
        context.Response.StatusCode = problem.Status;
        if (problem.RetryAfterSeconds is { } seconds)
            context.Response.Headers.RetryAfter = $"{seconds}";
        if (ErrorPage.Suits(context))
            return ErrorPage.WriteAsync(context, problem);
        var body = new Problem(ReasonPhrases.GetReasonPhrase(problem.Status), problem.Status, problem.Code, problem.Message, problem.Errors)
        {
            Extensions = problem.Extensions?.ToDictionary(),
        };
        return context.Response.WriteAsJsonAsync(body, options: null, MediaType);
    }
}
