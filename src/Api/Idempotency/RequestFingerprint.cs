using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace Wallflux.Api.Idempotency;

internal static class RequestFingerprint
{
    /// <summary>A digest of what the request asks. It leaves the body in memory, to be read again.</summary>
    public static async Task<byte[]> OfAsync(HttpRequest request, CancellationToken cancellation)
    {
        var body = new MemoryStream();
        await request.Body.CopyToAsync(body, cancellation);
        request.Body = body;

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Digest(request.GetEncodedPathAndQuery()));
        hash.AppendData(Digest(request.Headers.ContentDisposition));
        body.Position = 0;
        hash.AppendData(await OfPartsAsync(request, cancellation) ?? SHA256.HashData(body.GetBuffer().AsSpan(0, (int)body.Length)));
        body.Position = 0;
        return hash.GetHashAndReset();
    }

    /// <summary>Leaves out the boundary, which a client chooses anew for each try. Null for a body that is not sound multipart.</summary>
    private static async Task<byte[]?> OfPartsAsync(HttpRequest request, CancellationToken cancellation)
    {
        if (HeaderUtilities.RemoveQuotes(request.GetTypedHeaders().ContentType?.Boundary ?? "").Value is not { Length: > 0 and <= 256 } boundary)
            return null;
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var reader = new MultipartReader(boundary, request.Body);
        try
        {
            while (await reader.ReadNextSectionAsync(cancellation) is { } part)
            {
                hash.AppendData(Digest(part.ContentDisposition));
                hash.AppendData(await SHA256.HashDataAsync(part.Body, cancellation));
            }

            return hash.GetHashAndReset();
        }
        catch (Exception broken) when (broken is InvalidDataException or IOException)
        {
            return null;
        }
    }

    private static byte[] Digest(string? text) => SHA256.HashData(Encoding.UTF8.GetBytes(text ?? ""));
}
