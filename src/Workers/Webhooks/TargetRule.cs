using System.Net;
using System.Net.Sockets;

namespace Wallflux.Workers.Webhooks;

/// <summary>Which addresses a webhook may reach: the public internet, and the networks that the operator allows.</summary>
internal sealed class TargetRule(IReadOnlyList<IPNetwork> allowed)
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3"), Nat64 = IPNetwork.Parse("64:ff9b::/96");

    private static readonly IPNetwork[] NotPublic =
    [
        .. new[]
        {
            "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "100.64.0.0/10", // private and carrier-grade NAT
            "0.0.0.0/8", "127.0.0.0/8", "169.254.0.0/16", // this host and its link
            "192.0.0.0/24", "198.18.0.0/15", "224.0.0.0/3", "2001::/23", // protocol use, benchmarks, multicast and reserved
            "192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24", "2001:db8::/32", "3fff::/20", // documentation
            "192.88.99.0/24", "2002::/16", // 6to4, which can wrap any IPv4 address
            "168.63.129.16/32", // Azure's host agent
        }.Select(IPNetwork.Parse),
    ];

    public bool Allows(IPAddress address)
    {
        if (address.IsIPv4MappedToIPv6 || Nat64.Contains(address))
            address = new(address.GetAddressBytes().AsSpan(^4));
        bool Holds(IPNetwork network) => network.Contains(address);
        return allowed.Any(Holds) || ((address.AddressFamily == AddressFamily.InterNetwork || Holds(GlobalUnicast)) && !NotPublic.Any(Holds));
    }
}
