using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http.Features;
using Wallflux.Api.Errors;

namespace Wallflux.Api.Json;

/// <summary>Reads the JSON that users send.</summary>
internal static class JsonInput
{
    /// <summary>The most bytes in a spec or an estimation request.</summary>
    public const int MaxBytes = 64 * 1024;

    public static ReadOnlyMemory<byte> WithoutByteOrderMark(ReadOnlyMemory<byte> json) =>
        json.Span.StartsWith(Encoding.UTF8.Preamble) ? json[Encoding.UTF8.Preamble.Length..] : json;

    /// <param name="what">Names the text at the start of a sentence.</param>
    public static JsonElement Parse(ReadOnlyMemory<byte> json, string what)
    {
        if (json.Length > MaxBytes)
            throw TooLarge(what);
        try
        {
            return JsonElement.Parse(WithoutByteOrderMark(json).Span);
        }
        catch (JsonException error)
        {
            throw Malformed(what, error);
        }
    }

    /// <summary>Also takes the media types that curl and browsers send when none is chosen.</summary>
    public static async Task<JsonElement> ReadBodyAsync(HttpRequest request, CancellationToken cancellation)
    {
        var type = request.GetTypedHeaders().ContentType?.MediaType.Value?.ToLowerInvariant();
        if (!request.HasJsonContentType() && type is not (null or "text/plain" or "application/x-www-form-urlencoded"))
            throw new ProblemException(415, "unsupportedMediaType", $"This route takes JSON, not {type}. Send \"Content-Type: application/json\".");
        var buffer = new byte[MaxBytes + 1];
        var length = await request.Body.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, cancellation);
        return Parse(buffer.AsMemory(0, length), "The body");
    }

    /// <summary>A request without a body gives the type's defaults.</summary>
    public static async Task<T> BindBodyAsync<T>(HttpRequest request, CancellationToken cancellation)
        where T : class, new() =>
        request.HttpContext.Features.Get<IHttpRequestBodyDetectionFeature>()?.CanHaveBody == false ? new() : StrictJson.Bind<T>(await ReadBodyAsync(request, cancellation), "");

    public static ProblemException TooLarge(string what) =>
        new(413, "requestTooLarge", $"{what} is longer than {MaxBytes:N0} bytes. Readings belong in the upload's file, or under \"samples\".");

    public static ProblemException Malformed(string what, JsonException error) => new(
        400,
        "malformedJson",
        $"{what} is not valid JSON at line {error.LineNumber + 1}, position {error.BytePositionInLine + 1}. " +
        "Check its brackets and commas, that names and text stand in double quotes, and that the shell has left those in place.");
}
