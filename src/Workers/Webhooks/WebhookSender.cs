using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Wallflux.Infrastructure.Webhooks;

namespace Wallflux.Workers.Webhooks;

/// <summary>Posts events as the Standard Webhooks specification describes.</summary>
internal sealed class WebhookSender(TargetRule rule, TimeProvider clock) : IDisposable
{
    private const int TimeoutSeconds = 15;

    // A proxy or a redirect would reach an address that the rule never saw. Cookies and trace headers would pass between tenants.
    private readonly HttpClient http = new(new SocketsHttpHandler
    {
        UseProxy = false,
        AllowAutoRedirect = false,
        UseCookies = false,
        ActivityHeadersPropagator = null,
        PooledConnectionLifetime = TimeSpan.FromMinutes(1),
        ConnectTimeout = TimeSpan.FromSeconds(TimeoutSeconds),
        ConnectCallback = (context, cancellation) => ConnectAsync(rule, context.DnsEndPoint, cancellation),
    })
    { Timeout = TimeSpan.FromSeconds(TimeoutSeconds) };

    public static string Sign(byte[] secret, string id, string timestamp, string payload) =>
        $"v1,{Convert.ToBase64String(HMACSHA256.HashData(secret, Encoding.UTF8.GetBytes($"{id}.{timestamp}.{payload}")))}";

    public async Task<DeliveryAttempt> SendAsync(WebhookDelivery delivery, CancellationToken stopping)
    {
        var now = clock.GetUtcNow();
        var (id, timestamp) = (delivery.Id.ToString(), now.ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture));
        using var request = new HttpRequestMessage(HttpMethod.Post, delivery.Webhook.Url)
        {
            Content = new StringContent(delivery.Payload, Encoding.UTF8, "application/json"),
            Headers =
            {
                { "User-Agent", "Wallflux" },
                { "webhook-id", id },
                { "webhook-timestamp", timestamp },
                { "webhook-signature", Sign(delivery.Webhook.Secret, id, timestamp, delivery.Payload) },
            },
        };
        try
        {
            using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stopping);
            return new(now, (int)response.StatusCode, Explain((int)response.StatusCode));
        }
        catch (Exception failure) when (!stopping.IsCancellationRequested)
        {
            return new(now, null, Explain(failure));
        }
    }

    public void Dispose() => http.Dispose();

    // Connecting to the very addresses that were checked leaves no time for a name to change its meaning.
    private static async ValueTask<Stream> ConnectAsync(TargetRule rule, DnsEndPoint target, CancellationToken cancellation)
    {
        var addresses = IPAddress.TryParse(target.Host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(target.Host, cancellation);
        if (Array.FindAll(addresses, rule.Allows) is not { Length: > 0 } permitted)
            throw new RefusedTargetException();
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(permitted, target.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private static string? Explain(int status) => status switch
    {
        >= 200 and < 300 => null,
        >= 300 and < 400 => "The receiver answered with a redirect, which is never followed. Register the final address.",
        _ => $"The receiver answered {status}. Answer with a 2xx status to accept an event.",
    };

    private static string Explain(Exception failure) => failure switch
    {
        { InnerException: RefusedTargetException } => "The address is not public. Use a public one, or ask the operator to allow its network.",
        OperationCanceledException => $"The receiver gave no answer within {TimeoutSeconds} s. Answer first, and do the work afterwards.",
        HttpRequestException { HttpRequestError: HttpRequestError.NameResolutionError } => "The host's name was not found. Check the URL.",
        HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } => "The TLS handshake failed. Check the receiver's certificate.",
        _ => "The connection failed. Check that the receiver is listening and speaks HTTP.",
    };

    private sealed class RefusedTargetException : Exception;
}
