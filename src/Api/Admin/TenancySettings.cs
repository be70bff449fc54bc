using Microsoft.AspNetCore.HttpOverrides;
using Wallflux.Api.Hosting;
using Wallflux.Api.Limits;
using IPNetwork = System.Net.IPNetwork;

namespace Wallflux.Api.Admin;

/// <summary>Who may administer the service, whom it believes, and what a tenant may use. Not a record, whose text would show the key.</summary>
internal sealed class TenancySettings
{
    /// <summary>Null turns the admin routes and the dashboard off.</summary>
    public string? AdminKey { get; private init; }

    public required TenantLimits Defaults { get; init; }

    /// <summary>How many uploads, previews and simulations the process holds at once.</summary>
    public required int ConcurrentUploads { get; init; }

    public required IReadOnlyList<IPNetwork> TrustedProxies { get; init; }

    /// <param name="text">A setting's value, or null where it is unset.</param>
    public static TenancySettings Read(Func<string, string?> text)
    {
        long Limit(string name, long unset, long least, long most) => Settings.ReadNumber(text, $"Wallflux:Limits:{name}", unset, least, most);

        var adminKey = Settings.CheckKey(text("Wallflux:Auth:AdminKey"), "AdminKey", "turn the admin routes off");
        if (adminKey is not null && adminKey == text("Wallflux:Auth:BootstrapKey"))
            throw new StartupException("Wallflux__Auth__AdminKey equals Wallflux__Auth__BootstrapKey, so the first tenant could administer all others. Give each its own key.");
        return new()
        {
            AdminKey = adminKey,
            Defaults = new(
                (int)Limit(nameof(TenantLimits.RequestsPerSecond), 500, 1, TenantLimits.LargestCount),
                Limit(nameof(TenantLimits.MaxStoredBytes), 50_000_000_000, 0, TenantLimits.LargestBytes),
                (int)Limit(nameof(TenantLimits.MaxUnfinishedEstimations), 20_000, 0, TenantLimits.LargestCount)),
            ConcurrentUploads = (int)Limit(nameof(ConcurrentUploads), Math.Clamp(2 * Environment.ProcessorCount, 4, 16), 2, 1024),
            TrustedProxies = [.. (text("Wallflux:TrustedProxies") ?? "").Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(ReadNetwork)],
        };
    }

    public ForwardedHeadersOptions Forwarding()
    {
        // The middleware believes loopback by default, and everyone when its lists are empty.
        var options = new ForwardedHeadersOptions { ForwardLimit = null };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        foreach (var network in TrustedProxies)
            options.KnownIPNetworks.Add(network);
        if (TrustedProxies.Count > 0)
            options.ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost;
        return options;
    }

    private static IPNetwork ReadNetwork(string text) =>
        IPNetwork.TryParse(text.Contains('/') ? text : $"{text}/{(text.Contains(':') ? 128 : 32)}", out var network)
            ? network
            : throw new StartupException($"Wallflux__TrustedProxies holds \"{text}\". List addresses or networks with commas between, as in 10.0.0.5,172.16.0.0/12.");
}
