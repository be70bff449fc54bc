using System.Text.Json.Serialization;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Quality;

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

    /// <summary>The instant from which elapsed time counts, for a file that holds no date.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>Faults that are reported but not repaired.</summary>
    public IReadOnlyCollection<RepairableFault> Keep { get; init; } = [];

    /// <summary>Whether the wall was heated on purpose.</summary>
    public bool Heated { get; init; }

    /// <summary>Where several name one file, the later overrules the earlier, field by field.</summary>
    public IReadOnlyList<FileCorrection> Files { get; init; } = [];
}

/// <param name="Column">The column's heading.</param>
/// <param name="Unit">Overrules the file's own unit.</param>
/// <param name="Scale">Multiplies the readings; -1 turns a plate round.</param>
/// <param name="Sensitivity">The sensor's output in microvolts per W/m2, for a column logged as a voltage.</param>
/// <param name="File">The name, or position from 1, of a file that holds the column.</param>
public sealed record ChannelMapping(
    string Column,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Unit = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Scale = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Sensitivity = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? File = null);

/// <summary>What the user says about one file, overruling what is said of all.</summary>
/// <param name="File">Its name, or its position from 1.</param>
/// <param name="ClockOffsetSeconds">Added to its times.</param>
public sealed record FileCorrection(string File, string? TimeZone = null, DateOrder? DateOrder = null, double? ClockOffsetSeconds = null)
{
    public DateTimeOffset? Start { get; init; }

    /// <summary>Columns of this file that continue a role under another heading, unit or scale.</summary>
    public IReadOnlyDictionary<ChannelRole, ChannelMapping> Channels { get; init; } = new Dictionary<ChannelRole, ChannelMapping>();

    internal FileCorrection OverruledBy(FileCorrection later) =>
        new(File, later.TimeZone ?? TimeZone, later.DateOrder ?? DateOrder, later.ClockOffsetSeconds ?? ClockOffsetSeconds)
        {
            Start = later.Start ?? Start,
            Channels = later.Channels.Concat(Channels).DistinctBy(pair => pair.Key).ToDictionary(),
        };
}
