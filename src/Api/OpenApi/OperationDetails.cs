using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Authorization;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;
using Wallflux.Api.Auth;
using Wallflux.Api.Campaigns;

namespace Wallflux.Api.OpenApi;

/// <summary>Adds what all operations share: the key, their parameters' meanings, and examples of their replies.</summary>
internal sealed class OperationDetails : IOperationFilter
{
    private static readonly Dictionary<string, string> Parameters = new()
    {
        ["id"] = "The campaign's id.",
        ["eid"] = "The estimation's id.",
        ["tenantId"] = "The tenant's id.",
        ["keyId"] = "The key's id, which is not the key itself.",
        ["fileId"] = "The id of one of the campaign's files.",
        ["maxPoints"] = "Averages whole steps together until no more samples than this are left. Unset: all.",
        ["dataVersion"] = "Unset: the newest.",
        ["points"] = $"Adds a series of at most this many means for each column, from 1 to {DataRoutes.MostPreviewPoints}.",
        ["cursor"] = "The nextCursor of the page before.",
        ["limit"] = $"Items on a page, from 1 to {Paging.LargestSize}. Unset: {Paging.DefaultSize}.",
        ["externalReference"] = "Only campaigns with exactly this reference.",
        ["tag"] = "Only campaigns with this tag. Repeat it to ask for several at once.",
        ["q"] = "Only campaigns whose name contains this text, in any case.",
        ["units"] = "si or us. Unset: si.",
        ["format"] = "html or pdf. It overrules the Accept header.",
        ["estimation"] = "The id of the estimation to report. Unset: the campaign's summary.",
        ["webhookId"] = "The webhook's id.",
    };

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        foreach (var parameter in operation.Parameters ?? [])
            parameter.Description ??= Parameters.GetValueOrDefault(parameter.Name ?? "");

        var responses = operation.Responses ??= [];
        if (context.ApiDescription.ActionDescriptor.EndpointMetadata.OfType<IAuthorizeData>().Any())
            operation.Security = [new() { [new(ApiKeys.Scheme, context.Document)] = [] }];

        foreach (var (_, response) in responses.Where(response => response.Key[0] == '2'))
        {
            foreach (var (mediaType, content) in response.Content ?? new Dictionary<string, OpenApiMediaType>())
            {
                var example = Examples.OfResponse(operation.OperationId, mediaType);
                if (!mediaType.EndsWith("json", StringComparison.Ordinal))
                    (content.Schema, content.Example) = (new OpenApiSchema { Type = JsonSchemaType.String, Format = mediaType.StartsWith("text/", StringComparison.Ordinal) ? null : "binary" }, example);
                else if (example is not null)
                    content.Example = JsonNode.Parse(example);
            }
        }
    }
}
