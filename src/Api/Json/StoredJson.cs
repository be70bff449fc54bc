using System.Text.Json;
using System.Text.Json.Serialization;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Json;

internal interface IStoredJson
{
    string Text { get; }
}

// JSON from the database, sent on unparsed. The OpenAPI document shows it as T, and would show an XML comment here as its description.
[JsonConverter(typeof(StoredJsonConverter))]
internal sealed record StoredJson<T>(string Text) : IStoredJson
{
    public T Read() => (T)WallfluxJson.Read(Text, typeof(T));
}

internal sealed class StoredJsonConverter : JsonConverter<IStoredJson>
{
    public override bool CanConvert(Type typeToConvert) => typeToConvert.IsAssignableTo(typeof(IStoredJson));

    public override IStoredJson Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Stored JSON appears only in responses.");

    // PostgreSQL's json type has already checked the text.
    public override void Write(Utf8JsonWriter writer, IStoredJson value, JsonSerializerOptions options) =>
        writer.WriteRawValue(value.Text, skipInputValidation: true);
}
