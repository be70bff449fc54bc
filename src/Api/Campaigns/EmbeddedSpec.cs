using System.Text.Json;
using Wallflux.Api.Json;
using Wallflux.Infrastructure.Importing;

namespace Wallflux.Api.Campaigns;

internal static class EmbeddedSpec
{
    /// <summary>All members of a JSON document but its samples, which are skipped unparsed. Null for any other kind of file.</summary>
    public static JsonElement? Find(UploadedFile file)
    {
        var json = JsonInput.WithoutByteOrderMark(file.Content).Span.TrimStart(" \t\r\n"u8);
        if (!json.StartsWith("{"u8))
            return null;
        try
        {
            return MembersBesideSamples(JsonInput.WithoutByteOrderMark(file.Content).Span) is { } members ? JsonInput.Parse(members, "The spec") : null;
        }
        catch (JsonException error)
        {
            throw JsonInput.Malformed($"The file \"{file.Name}\"", error);
        }
    }

    private static byte[]? MembersBesideSamples(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json);
        List<byte> members = [(byte)'{'];
        var hasSamples = false;
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var (start, isSamples) = ((int)reader.TokenStartIndex, reader.ValueSpan.SequenceEqual("samples"u8));
            reader.Skip();
            hasSamples |= isSamples;
            if (isSamples || members.Count > JsonInput.MaxBytes)
                continue;
            if (members.Count > 1)
                members.Add((byte)',');
            members.AddRange(json[start..(int)reader.BytesConsumed]);
        }

        return hasSamples ? [.. members, (byte)'}'] : null;
    }
}
