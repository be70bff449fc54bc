using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods;

/// <summary>What routes, pages and reports know about a method.</summary>
public sealed record MethodDescription
{
    /// <summary>The identifier that clients send.</summary>
    public required string Name { get; init; }

    /// <summary>Rises whenever the same data, options and seed would give another result.</summary>
    public required int Version { get; init; }

    public required string Title { get; init; }

    public required string Summary { get; init; }

    /// <summary>The publication that defines the method.</summary>
    public required string Source { get; init; }

    /// <summary>What must be measured, in plain words.</summary>
    public required IReadOnlyList<string> Needs { get; init; }

    public required IReadOnlyList<ProtocolKind> Protocols { get; init; }

    /// <summary>A campaign's summary is the result of the lowest rank that has succeeded.</summary>
    public required int Rank { get; init; }

    /// <summary>Whether an upload queues the method unasked, given that it suits the protocol.</summary>
    public bool RunsByDefault { get; init; }

    /// <summary>Whether a run with the default options takes many seconds.</summary>
    public bool IsLong { get; init; }
}
