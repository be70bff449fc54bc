using Wallflux.Api.Hosting;
using IPNetwork = System.Net.IPNetwork;

namespace Wallflux.Api.Webhooks;

internal static class WebhookSettings
{
    public static IPNetwork[] AllowedNetworks(Func<string, string?> read) =>
    [
        .. (read("Wallflux:Webhooks:AllowedNetworks") ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(text =>
            IPNetwork.TryParse(text, out var network) ? network : throw new StartupException(
                $"Wallflux__Webhooks__AllowedNetworks holds \"{text}\". List networks with commas between, as in 10.20.0.0/16,192.168.1.7/32, or unset it.")),
    ];
}
