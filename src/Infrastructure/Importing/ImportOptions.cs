using Wallflux.Domain.Campaigns;

namespace Wallflux.Infrastructure.Importing;

public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>What the user says about the files. Everything is optional where the files say enough.</summary>
public sealed record ImportOptions
{
    public IReadOnlyDictionary<ChannelRole, ChannelMapping> Channels { get; init; } = new Dictionary<ChannelRole, ChannelMapping>();

    /// <summary>The IANA zone, or fixed offset, of times that state none. Unset: UTC.</summary>
    public string? TimeZone { get; init; }

    public DateOrder? DateOrder { get; init; }
}

/// <param name="Column">The column's heading.</param>
/// <param name="Unit">Overrules the file's own unit.</param>
/// <param name="Scale">Multiplies the readings; -1 turns a plate round.</param>
/// <param name="Sensitivity">The sensor's output in microvolts per W/m2, for a column logged as a voltage.</param>
public sealed record ChannelMapping(string Column, string? Unit = null, double? Scale = null, double? Sensitivity = null);
