namespace Wallflux.Domain.Campaigns;

public enum ProtocolKind
{
    Passive,
    HeatedRoom,
    HeatedPatch,
}

public enum PatchShape
{
    Square,
    Disc,
}

/// <summary>How the wall was excited during the test.</summary>
public sealed record Protocol
{
    public Protocol(ProtocolKind kind, DateTimeOffset? heatingStart = null, PatchShape shape = PatchShape.Square, double? size = null)
    {
        if (kind == ProtocolKind.HeatedPatch && size is null)
            throw new ArgumentException("A heated patch needs its size.", nameof(size));
        (Kind, HeatingStart, Shape, Size) = (kind, heatingStart, shape, Require.Positive(size));
    }

    public static Protocol Passive { get; } = new(ProtocolKind.Passive);

    public ProtocolKind Kind { get; }

    public DateTimeOffset? HeatingStart { get; }

    public PatchShape Shape { get; }

    /// <summary>The patch's side or diameter, m.</summary>
    public double? Size { get; }
}
