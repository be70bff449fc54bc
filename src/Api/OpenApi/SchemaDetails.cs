using Microsoft.OpenApi;
using Swashbuckle.AspNetCore.SwaggerGen;
using Wallflux.Domain.Results;

namespace Wallflux.Api.OpenApi;

/// <summary>Says what C# types cannot: a number's unit, where it may be null, and that objects may gain members.</summary>
internal sealed class SchemaDetails : ISchemaFilter
{
    // For numbers that have no XML comment of their own.
    private static readonly Dictionary<string, string> Units = new()
    {
        ["stepSeconds"] = "The time between samples, s.",
        ["estimate"] = "In the unit of the quantity or parameter.",
        ["lower"] = "The 95 % interval's lower end, in the estimate's unit.",
        ["upper"] = "The 95 % interval's upper end, in the estimate's unit; null where there is none.",
        ["standardDeviation"] = "In the estimate's unit.",
        ["values"] = "In the column's unit.",
        ["min"] = "In the column's own unit.",
        ["max"] = "In the column's own unit.",
        ["measured"] = "In degrees C or W/m2; null where a sample is missing.",
        ["modelled"] = "In degrees C or W/m2.",
        ["minimum"] = "The least value allowed, in the option's unit.",
        ["maximum"] = "The greatest value allowed, in the option's unit.",
        ["share"] = "From 0 to 1.",
        ["logEvidence"] = "The natural logarithm of the marginal likelihood.",
    };

    public void Apply(IOpenApiSchema schema, SchemaFilterContext context)
    {
        if (schema is not OpenApiSchema { Properties.Count: > 0 } owner)
            return;

        // A client generated today must accept tomorrow's replies.
        owner.AdditionalPropertiesAllowed = true;

        // A missing sample, and a figure that is not finite, are written as null.
        var isResult = context.Type.Namespace == typeof(EstimationResult).Namespace;
        foreach (var (name, member) in owner.Properties)
        {
            var innermost = member;
            while (innermost.Items is { } items)
                innermost = items;
            if (innermost is not OpenApiSchema { Type: { } type } number || !type.HasFlag(JsonSchemaType.Number))
                continue;
            member.Description ??= Units.GetValueOrDefault(name);
            if (isResult || number != member)
                number.Type |= JsonSchemaType.Null;
        }
    }
}
