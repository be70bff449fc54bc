using System.Globalization;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;
using Wallflux.Api.Errors;

namespace Wallflux.Api.OpenApi;

/// <summary>Gives every operation the errors that any keyed route can meet, and every error its meaning and an example.</summary>
internal sealed class ErrorResponses : IOperationFilter
{
    private const string Thickness = "spec.wall.thickness is 360, but must lie from 0.001 to 3 m. Check its unit.";

    private static readonly int[] OfEveryKeyedRoute = [401, 403, 429, 500, 503];

    private static readonly Dictionary<int, (string Meaning, string Code, string Detail)> Errors = new()
    {
        [400] = ("The request cannot be parsed.", "malformedJson", "The body is not valid JSON."),
        [401] = ("The key is missing, unknown or revoked.", "missingKey", "Send the key as Authorization: Bearer KEY."),
        [403] = ("The key may not do this, or the storage quota is full.", "readOnlyKey", "This key can only read. Use a read-write key."),
        [404] = ("There is no such thing, or it is another tenant's.", "campaignNotFound", "There is no campaign with this id."),
        [409] = ("The request conflicts with the present state.", "noResult", "The estimation has not succeeded."),
        [413] = ("The request, or what it unpacks to, is too large.", "requestTooLarge", "Export a shorter period, fewer columns or a longer step."),
        [415] = ("The body is not of a media type that the route takes.", "unsupportedMediaType", "Send the body as application/json."),
        [422] = ("The request was understood, but a field or a file cannot be used.", "invalidRequest", Thickness),
        [429] = ("A rate limit or a quota on queued work is reached.", "rateLimited", "Too many requests. Wait as long as Retry-After says."),
        [500] = ("A fault in the service.", "internalError", "The service met a fault of its own. Give the operator the request id."),
        [503] = ("The database cannot be reached.", "databaseUnavailable", "The database cannot be reached. Try again in a few seconds."),
    };

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        var responses = operation.Responses ??= [];
        var keyed = context.ApiDescription.ActionDescriptor.EndpointMetadata.OfType<IAuthorizeData>().Any();
        var own = responses.Keys.Select(status => int.Parse(status, CultureInfo.InvariantCulture)).Where(status => status >= 400);
        var problem = context.SchemaGenerator.GenerateSchema(typeof(Problem), context.SchemaRepository);
        foreach (var status in own.Union(keyed ? OfEveryKeyedRoute : []).Order().ToList())
        {
            var (key, name) = (status.ToString(CultureInfo.InvariantCulture), ReasonPhrases.GetReasonPhrase(status).Replace(" ", "", StringComparison.Ordinal));
            context.Document.AddComponent<IOpenApiResponse>(name, Describe(status, problem));
            responses[key] = new OpenApiResponseReference(name, context.Document);
        }
    }

    private static OpenApiResponse Describe(int status, IOpenApiSchema problem)
    {
        var (meaning, code, detail) = Errors[status];
        var example = new JsonObject { ["type"] = "about:blank", ["title"] = ReasonPhrases.GetReasonPhrase(status), ["status"] = status, ["code"] = code, ["detail"] = detail };
        if (status == 422)
            example["errors"] = new JsonObject { ["spec.wall.thickness"] = new JsonArray(Thickness) };
        var retryAfter = new OpenApiHeader { Description = "Seconds to wait before trying again.", Schema = new OpenApiSchema { Type = JsonSchemaType.Integer } };
        return new()
        {
            Description = meaning,
            Headers = status is 429 or 503 ? new Dictionary<string, IOpenApiHeader> { ["Retry-After"] = retryAfter } : null,
            Content = new Dictionary<string, OpenApiMediaType> { [Problem.MediaType] = new() { Schema = problem, Example = example } },
        };
    }
}
