using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;
using Wallflux.Api.Estimations;
using Wallflux.Api.Simulations;
using Wallflux.Api.Webhooks;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.OpenApi;

/// <summary>Marks a route that reads its own body. Accepts() would do, but it also makes routing refuse every other media type.</summary>
internal enum RequestBodyKind
{
    Upload,
    Estimation,
    Run,
    Simulation,
    Webhook,
}

/// <summary>Marks a route that reads its own JSON body, of this type.</summary>
internal sealed record JsonBody(Type Type, string Example);

internal sealed class RequestBodies : IOperationFilter
{
    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        IOpenApiSchema SchemaOf(Type type) => context.SchemaGenerator.GenerateSchema(type, context.SchemaRepository);
        foreach (var body in context.ApiDescription.ActionDescriptor.EndpointMetadata.OfType<JsonBody>())
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = Json(SchemaOf(body.Type), body.Example) };
        foreach (var kind in context.ApiDescription.ActionDescriptor.EndpointMetadata.OfType<RequestBodyKind>())
        {
            var content = kind switch
            {
                RequestBodyKind.Upload => Upload(SchemaOf(typeof(CampaignSpec))),
                RequestBodyKind.Simulation => Json(SchemaOf(typeof(SimulationRequest)), Examples.SimulationRequest),

                // Whoever tried an example would register its address, and send their results there.
                RequestBodyKind.Webhook => new() { ["application/json"] = new() { Schema = SchemaOf(typeof(WebhookRequest)) } },
                RequestBodyKind.Run => Json(SchemaOf(typeof(RunRequest)), """{ "seed": 7 }"""),
                _ => Json(SchemaOf(typeof(EstimationRequest)), Examples.EstimationRequest),
            };
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = content };
            if (kind == RequestBodyKind.Upload)
                (operation.Parameters ??= []).Add(new OpenApiParameter { Name = "spec", In = ParameterLocation.Query, Description = "The spec as JSON text, for a raw body.", Schema = Text() });
        }
    }

    private static Dictionary<string, OpenApiMediaType> Upload(IOpenApiSchema spec)
    {
        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
        var files = new OpenApiSchema { Type = JsonSchemaType.Array, Items = file, Description = "The logger's exports." };
        var specText = Text();
        (specText.Description, specText.Example) = ("A CampaignSpec as JSON text.", Examples.Spec);
        var samples = new OpenApiSchema { Description = "An array of rows, each an object keyed by column; or an object of equally long arrays, one for each column." };
        return new()
        {
            ["multipart/form-data"] = new() { Schema = Members("file", new() { ["file"] = files, ["spec"] = specText }) },
            ["application/json"] = new()
            {
                Schema = new OpenApiSchema { AllOf = [spec, Members("samples", new() { ["samples"] = samples })] },
                Example = JsonNode.Parse(Examples.JsonUpload),
            },
            ["application/octet-stream"] = new() { Schema = file },
        };
    }

    private static Dictionary<string, OpenApiMediaType> Json(IOpenApiSchema schema, string example) =>
        new() { ["application/json"] = new() { Schema = schema, Example = JsonNode.Parse(example) } };

    private static OpenApiSchema Text() => new() { Type = JsonSchemaType.String };

    private static OpenApiSchema Members(string required, Dictionary<string, IOpenApiSchema> members) =>
        new() { Type = JsonSchemaType.Object, Properties = members, Required = new HashSet<string> { required } };
}
