using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;
using Wallflux.Api.Estimations;
using Wallflux.Api.Simulations;
using Wallflux.Api.Webhooks;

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
    // In words only: given several media types, generators mix them into one call that sends no file.
    private const string OtherUploads =
        "Two other forms are accepted. The file may be the raw body, with the spec as JSON text in the query parameter `spec`. Or the body, or a file part, " +
        $"may be JSON: a CampaignSpec plus `samples`, as an array of rows or an object of columns.\n\n```json\n{Examples.JsonUpload}\n```";

    public void Apply(OpenApiOperation operation, OperationFilterContext context)
    {
        IOpenApiSchema SchemaOf(Type type) => context.SchemaGenerator.GenerateSchema(type, context.SchemaRepository);
        foreach (var body in context.ApiDescription.ActionDescriptor.EndpointMetadata.OfType<JsonBody>())
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = Json(SchemaOf(body.Type), body.Example) };
        foreach (var kind in context.ApiDescription.ActionDescriptor.EndpointMetadata.OfType<RequestBodyKind>())
        {
            var content = kind switch
            {
                RequestBodyKind.Upload => Upload(),
                RequestBodyKind.Simulation => Json(SchemaOf(typeof(SimulationRequest)), Examples.SimulationRequest),

                // Whoever tried an example would register its address, and send their results there.
                RequestBodyKind.Webhook => new() { ["application/json"] = new() { Schema = SchemaOf(typeof(WebhookRequest)) } },
                RequestBodyKind.Run => Json(SchemaOf(typeof(RunRequest)), """{ "seed": 7 }"""),
                _ => Json(SchemaOf(typeof(EstimationRequest)), Examples.EstimationRequest),
            };
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = content, Description = kind == RequestBodyKind.Upload ? OtherUploads : null };
        }
    }

    private static Dictionary<string, OpenApiMediaType> Upload()
    {
        var file = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" };
        var files = new OpenApiSchema { Type = JsonSchemaType.Array, Items = file, Description = "The logger's exports." };
        var spec = new OpenApiSchema { Type = JsonSchemaType.String, Description = "A CampaignSpec as JSON text.", Example = Examples.Spec };
        var form = new OpenApiSchema
        {
            Type = JsonSchemaType.Object,
            Properties = new Dictionary<string, IOpenApiSchema> { ["file"] = files, ["spec"] = spec },
            Required = new HashSet<string> { "file" },
        };
        return new() { ["multipart/form-data"] = new() { Schema = form } };
    }

    private static Dictionary<string, OpenApiMediaType> Json(IOpenApiSchema schema, string example) =>
        new() { ["application/json"] = new() { Schema = schema, Example = JsonNode.Parse(example) } };
}
