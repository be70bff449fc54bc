namespace Wallflux.Domain.Campaigns;

/// <summary>Everything a method may use: the record, and what is known of the test, the wall and the instruments.</summary>
public sealed record Survey(WallRecord Record, Protocol Protocol, WallDescription Wall, Sensors Sensors)
{
    /// <summary>A passive test of an unknown wall with typical sensors.</summary>
    public Survey(WallRecord record)
        : this(record, Protocol.Passive, WallDescription.Unknown, Sensors.Typical)
    {
    }
}
