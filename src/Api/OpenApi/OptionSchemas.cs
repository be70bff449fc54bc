using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;
using Wallflux.Api.Estimations;
using Wallflux.Api.Json;
using Wallflux.Api.Methods;
using Wallflux.Domain.Methods;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.OpenApi;

/// <summary>
/// Adds a schema for each method's options, from the same description that GET /v1/methods serves. The request's own member stays an
/// open object: generators turn a union into its first case, or into a type that holds nothing.
/// </summary>
internal sealed class OptionSchemas(MethodRegistry registry) : IDocumentFilter
{
    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var schemas = context.SchemaRepository.Schemas;
        var methods = registry.All.Select(MethodView.Of).ToList();
        foreach (var method in methods)
        {
            var name = SchemaName(method.Name);
            swaggerDoc.AddComponent<IOpenApiSchema>(name, new OpenApiSchema
            {
                Type = JsonSchemaType.Object,
                Description = $"The options of the method {method.Name}. {method.Summary}",
                Properties = Members(method.Options, JsonTypes.InfoOf(registry.Find(method.Name)!.OptionsType)),
                AdditionalPropertiesAllowed = false,
            });
        }

        var request = (OpenApiSchema)schemas[nameof(EstimationRequest)];
        request.Required = new HashSet<string> { "method" };
        request.Properties!["options"] = new OpenApiSchema
        {
            Type = JsonSchemaType.Object | JsonSchemaType.Null,
            Description = $"The method's own options. Their schemas: {string.Join(", ", methods.Select(method => $"{SchemaName(method.Name)} for {method.Name}"))}.",
        };
    }

    private static string SchemaName(string method) => $"{string.Concat(method.Split('-').Select(CultureInfo.InvariantCulture.TextInfo.ToTitleCase))}Options";

    private static Dictionary<string, IOpenApiSchema> Members(IEnumerable<OptionView> options, JsonTypeInfo owner) =>
        options.ToDictionary(option => option.Name, IOpenApiSchema (option) => Of(option, JsonTypes.InfoOf(owner.Fields().Single(field => field.Name == option.Name).PropertyType)));

    private static OpenApiSchema Of(OptionView option, JsonTypeInfo declared)
    {
        var type = Enum.Parse<JsonSchemaType>(option.Type, ignoreCase: true);
        var item = type == JsonSchemaType.Array ? JsonTypes.InfoOf(declared.ElementType!) : declared;
        var value = new OpenApiSchema
        {
            Type = Enum.Parse<JsonSchemaType>(item.SchemaType(), ignoreCase: true),
            Minimum = option.Minimum?.ToString(CultureInfo.InvariantCulture),
            Maximum = option.Maximum?.ToString(CultureInfo.InvariantCulture),
            Enum = option.AllowedValues?.Select(allowed => Json(allowed)!).ToList(),
            Properties = option.Fields is { } fields ? Members(fields, item) : null,
        };
        var schema = type == JsonSchemaType.Array ? new OpenApiSchema { Type = type, Items = value } : value;
        (schema.Description, schema.Default) = (option.Description, type == JsonSchemaType.Object ? null : Json(option.Default));
        return schema;
    }

    private static JsonNode? Json(object? value) => JsonSerializer.SerializeToNode(value, WallfluxJson.Options);
}
