using System.Security.Cryptography;
using System.Text;

namespace Wallflux.Api.Idempotency;

/// <summary>Encrypts a reply under the caller's API key, which the database does not hold. The layout is nonce, tag, ciphertext.</summary>
internal static class ReplySeal
{
    private const int Nonce = 12, Tag = 16, Header = Nonce + Tag;

    public static byte[] Close(byte[] body, HttpRequest request)
    {
        var box = new byte[Header + body.Length];
        RandomNumberGenerator.Fill(box.AsSpan(0, Nonce));
        using var cipher = Cipher(request);
        cipher.Encrypt(box.AsSpan(0, Nonce), body, box.AsSpan(Header), box.AsSpan(Nonce, Tag));
        return box;
    }

    /// <summary>Null where another API key closed it.</summary>
    public static byte[]? Open(byte[] box, HttpRequest request)
    {
        var body = new byte[box.Length - Header];
        using var cipher = Cipher(request);
        try
        {
            cipher.Decrypt(box.AsSpan(0, Nonce), box.AsSpan(Header), box.AsSpan(Nonce, Tag), body);
            return body;
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }

    private static AesGcm Cipher(HttpRequest request)
    {
        var apiKey = Encoding.UTF8.GetBytes(request.Headers.Authorization.ToString().Split(' ')[^1]);
        return new(HKDF.DeriveKey(HashAlgorithmName.SHA256, apiKey, 32, info: [.. "Wallflux remembered reply"u8]), Tag);
    }
}
