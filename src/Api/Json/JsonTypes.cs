using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Json;

/// <summary>How a C# type looks in JSON.</summary>
internal static class JsonTypes
{
    public static JsonTypeInfo InfoOf(Type type) => WallfluxJson.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);

    /// <summary>The members that a user may set.</summary>
    public static IEnumerable<JsonPropertyInfo> Fields(this JsonTypeInfo type) =>
        type.Properties.Where(property => property.Set is not null || property.AssociatedParameter is not null);

    public static IEnumerable<T> Attributes<T>(this JsonPropertyInfo property) =>
        property.AttributeProvider?.GetCustomAttributes(typeof(T), inherit: true).Cast<T>() ?? [];

    public static string[] NamesOf(Type enumType) =>
        [.. Enum.GetValues(enumType).Cast<object>().Select(value => JsonSerializer.SerializeToElement(value, WallfluxJson.Options).GetString()!)];

    /// <summary>The type's name in JSON Schema.</summary>
    public static string SchemaType(this JsonTypeInfo type) => type.Kind switch
    {
        JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary => "object",
        JsonTypeInfoKind.Enumerable => "array",
        _ when type.Type.IsEnum => "string",
        _ => Type.GetTypeCode(type.Type) switch
        {
            TypeCode.Boolean => "boolean",
            >= TypeCode.SByte and <= TypeCode.UInt64 => "integer",
            >= TypeCode.Single and <= TypeCode.Decimal => "number",
            _ => "string",
        },
    };
}
