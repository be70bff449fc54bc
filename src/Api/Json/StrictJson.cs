using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Wallflux.Api.Errors;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Json;

/// <summary>
/// Binds users' JSON to a type, refusing whatever a typo could hide in: unknown or repeated members and values of another kind.
/// The serializer's own checks stop at the first fault and speak of C# types. A null member counts as left out.
/// </summary>
internal sealed class StrictJson
{
    private const int LongestQuote = 60;
    private const string BadText = "holds a NUL or broken Unicode. Remove it, and send the text as UTF-8.";

    private readonly FieldErrors errors = new();

    public static T Bind<T>(JsonElement json, string path) => (T)Bind(json, typeof(T), path);

    /// <param name="path">The name of <paramref name="json"/> in messages; empty for a whole body.</param>
    public static object Bind(JsonElement json, Type type, string path)
    {
        var binder = new StrictJson();
        var accepted = binder.Accept(json, JsonTypes.InfoOf(type), path);
        binder.errors.ThrowIfAny();
        return accepted.Deserialize(type, WallfluxJson.Options)!;
    }

    private JsonNode? Accept(JsonElement json, JsonTypeInfo type, string path) => (type.Kind, json.ValueKind) switch
    {
        (JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary, JsonValueKind.Object) => AcceptMembers(json, type, path),
        (JsonTypeInfoKind.Enumerable, JsonValueKind.Array) =>
            new JsonArray([.. json.EnumerateArray().Select((item, i) => Accept(item, JsonTypes.InfoOf(type.ElementType!), $"{path}[{i}]"))]),
        (_, JsonValueKind.Object) when type.Type == typeof(JsonElement) => AcceptFreeForm(json, path),
        (_, JsonValueKind.String) when ReadText(json.GetString) is null => Refuse(path, BadText),
        (JsonTypeInfoKind.None, not JsonValueKind.Null) when Fits(json, type) => JsonValue.Create(json),
        _ => Refuse(path, $"must be {Expected(type)}, not {Shorten(Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8Value(json)))}."),
    };

    private JsonObject AcceptMembers(JsonElement json, JsonTypeInfo type, string path)
    {
        var known = type.Kind == JsonTypeInfoKind.Object ? type.Fields().ToDictionary(field => field.Name, field => field.PropertyType)
            : type.KeyType!.IsEnum ? JsonTypes.NamesOf(type.KeyType).ToDictionary(name => name, _ => type.ElementType!)
            : null;
        var accepted = new JsonObject();
        foreach (var member in json.EnumerateObject())
        {
            if (ReadText(() => member.Name) is not { } name)
            {
                Refuse(path, $"has a field whose name {BadText}");
                continue;
            }

            var field = FieldErrors.Path(path, Shorten(name));
            if ((known is null ? type.ElementType : known.GetValueOrDefault(name)) is not { } memberType)
                Refuse(field, known is { Count: > 0 } ? $"is not a known field. Use one of: {string.Join(", ", known.Keys)}." : "is not a known field. Leave it out.");
            else if (member.Value.ValueKind != JsonValueKind.Null && !accepted.TryAdd(name, Accept(member.Value, JsonTypes.InfoOf(memberType), field)))
                Refuse(field, "is given twice. Keep one.");
        }

        return accepted;
    }

    /// <summary>It is bound later, once its type is known. Until then its text must be fit to copy.</summary>
    private JsonNode? AcceptFreeForm(JsonElement json, string path) => HasSoundText(json) ? JsonObject.Create(json) : Refuse(path, BadText);

    private static bool HasSoundText(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().All(member => ReadText(() => member.Name) is not null && HasSoundText(member.Value)),
        JsonValueKind.Array => json.EnumerateArray().All(HasSoundText),
        JsonValueKind.String => ReadText(json.GetString) is not null,
        _ => true,
    };

    private JsonNode? Refuse(string path, string fault)
    {
        errors.Add(path.Length > 0 ? path : "body", fault);
        return null;
    }

    private static bool Fits(JsonElement json, JsonTypeInfo type)
    {
        // The serializer would read "a, b" as flags, and so as some third member.
        if (type.Type == typeof(JsonElement) || (type.Type.IsEnum && json.ValueKind == JsonValueKind.String && json.GetString()!.Contains(',')))
            return false;
        try
        {
            return json.Deserialize(type) is not null;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static string? ReadText(Func<string?> read)
    {
        try
        {
            return read() is { } text && !text.Contains('\0') ? text : null;
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private static string Expected(JsonTypeInfo type) => type.SchemaType() switch
    {
        _ when type.Type.IsEnum => $"one of {string.Join(", ", JsonTypes.NamesOf(type.Type).Select(name => $"\"{name}\""))}",
        _ when type.Type == typeof(JsonElement) => "an object",
        "boolean" => "true or false",
        "integer" => "a whole number within its bounds",
        "number" => "a number",
        "string" => "text in double quotes",
        var container => $"an {container}",
    };

    private static string Shorten(string text) => text.Length <= LongestQuote ? text : $"{StoredText.Clean(text, LongestQuote)}...";
}
