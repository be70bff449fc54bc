using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Quality;
using Wallflux.Infrastructure.Importing;

namespace Wallflux.Infrastructure.Persistence;

// These types are the public contract and the stored form at once. Members may be added, but never renamed or given another
// meaning. The domain's types are built from them and are free to change.

/// <summary>What the user says about a test. Everything is optional where the file says enough.</summary>
public sealed record CampaignSpec
{
    /// <summary>Unset: the first file's name.</summary>
    public string? Name { get; init; }

    /// <summary>Your own id for the test, to find it by. It need not be unique.</summary>
    public string? ExternalReference { get; init; }

    /// <summary>Labels to filter the list of campaigns by.</summary>
    public IReadOnlyList<string>? Tags { get; init; }

    public SiteSpec? Site { get; init; }

    /// <summary>Which column holds which measurement, by role.</summary>
    public IReadOnlyDictionary<ChannelRole, ChannelSpec>? Channels { get; init; }

    /// <summary>The IANA zone, or fixed offset, of times that state none. Unset: UTC.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Needed only where the file's dates can be read in two ways.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>When elapsed time was zero, as RFC 3339. Needed only where the file holds no date.</summary>
    public string? Start { get; init; }

    /// <summary>Corrections to single files, where a campaign has several.</summary>
    public IReadOnlyList<FileSpec>? Files { get; init; }

    public ProtocolSpec Protocol { get; init; } = new();

    public WallSpec Wall { get; init; } = new();

    public SensorsSpec Sensors { get; init; } = new();

    public QualitySpec Quality { get; init; } = new();

    /// <summary>Whether the upload queues the default estimations. Unset: it does.</summary>
    public bool Estimate { get; init; } = true;

    /// <summary>Marks a record that was computed, not measured.</summary>
    public bool? Simulated { get; init; }

    public TruthSpec? Truth { get; init; }

    public static CampaignSpec FromStored(string json) => (CampaignSpec)WallfluxJson.Read(json, typeof(CampaignSpec));

    /// <summary>The form to store: times in UTC, so that a later change of a zone's rules cannot move them.</summary>
    public CampaignSpec Resolved() => this with { Start = ReadTime(Start)?.ToString("O"), Protocol = Protocol with { HeatingStart = ReadTime(Protocol.HeatingStart)?.ToString("O") } };

    /// <summary>Reads a time as the file's own are read: in <see cref="TimeZone"/>, unless it states an offset.</summary>
    public DateTimeOffset? ReadTime(string? text) => text is null ? null : RequestTime.Parse(text, TimeZone);

    public ImportOptions ToImportOptions() => new()
    {
        Channels = ChannelSpec.ToMappings(Channels),
        Files = [.. (Files ?? []).Select(file => file.ToCorrection(TimeZone))],
        Keep = Quality.Keep,
        Heated = Protocol.Kind != ProtocolKind.Passive,
        TimeZone = TimeZone,
        DateOrder = DateOrder,
        Start = ReadTime(Start),
    };

    public Survey ToSurvey(WallRecord record) => new(
        record,
        new Protocol(Protocol.Kind, ReadTime(Protocol.HeatingStart), Protocol.Shape, Protocol.Size),
        Wall.ToWall(),
        new Sensors(Sensors.FluxGainUncertainty, Sensors.TemperatureOffsetUncertainty, Sensors.PlateResistance));
}

/// <summary>Free text for the report. It has no effect on a result.</summary>
public sealed record SiteSpec
{
    public string? Address { get; init; }

    public string? Client { get; init; }

    public string? Surveyor { get; init; }

    /// <summary>Makes, serial numbers and calibration dates.</summary>
    public string? Instruments { get; init; }

    public string? Notes { get; init; }
}

/// <summary>The column that holds one measurement.</summary>
public sealed record ChannelSpec
{
    /// <summary>The column's heading.</summary>
    public string Column { get; init; } = "";

    /// <summary>Overrules the file's own unit.</summary>
    public string? Unit { get; init; }

    /// <summary>Multiplies the readings; -1 turns a plate round.</summary>
    public double? Scale { get; init; }

    /// <summary>The plate's output in microvolts per W/m2, for a column logged as a voltage.</summary>
    public double? Sensitivity { get; init; }

    /// <summary>The name, or position from 1, of a file that holds the column. Needed where loggers share a heading.</summary>
    public string? File { get; init; }

    internal static Dictionary<ChannelRole, ChannelMapping> ToMappings(IReadOnlyDictionary<ChannelRole, ChannelSpec>? channels) => channels?.ToDictionary(
        pair => pair.Key, pair => new ChannelMapping(pair.Value.Column, pair.Value.Unit, pair.Value.Scale, pair.Value.Sensitivity, pair.Value.File)) ?? [];
}

/// <summary>What holds for one file, overruling what the spec says of all.</summary>
public sealed record FileSpec
{
    /// <summary>The file's name, or its position among the campaign's files, from 1.</summary>
    public string File { get; init; } = "";

    public string? TimeZone { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>When the file's elapsed time was zero, as RFC 3339.</summary>
    public string? Start { get; init; }

    /// <summary>Added to the file's times: -120 for a clock that runs two minutes ahead.</summary>
    public double? ClockOffsetSeconds { get; init; }

    /// <summary>Columns of this file that continue a role under another heading, unit or scale.</summary>
    public IReadOnlyDictionary<ChannelRole, ChannelSpec>? Channels { get; init; }

    internal FileCorrection ToCorrection(string? campaignZone) => new(File, TimeZone, DateOrder, ClockOffsetSeconds)
    {
        Start = Start is null ? null : RequestTime.Parse(Start, TimeZone ?? campaignZone),
        Channels = ChannelSpec.ToMappings(Channels),
    };
}

/// <summary>Overrules the repairs of the quality checks.</summary>
public sealed record QualitySpec
{
    /// <summary>Faults that are reported but left as logged.</summary>
    public IReadOnlyList<RepairableFault> Keep { get; init; } = [];
}

/// <summary>How the wall was excited.</summary>
public sealed record ProtocolSpec
{
    public ProtocolKind Kind { get; init; }

    /// <summary>When the heating began, as RFC 3339. Without an offset it is read like the file's own times.</summary>
    public string? HeatingStart { get; init; }

    public PatchShape Shape { get; init; }

    /// <summary>The heated patch's side or diameter, m.</summary>
    public double? Size { get; init; }
}

/// <summary>What is known of the wall before the test.</summary>
public sealed record WallSpec
{
    public WallType Type { get; init; }

    /// <summary>The whole wall's thickness, m.</summary>
    public double? Thickness { get; init; }

    /// <summary>The standard uncertainty of the thickness, m.</summary>
    public double? ThicknessTolerance { get; init; }

    /// <summary>Inside first.</summary>
    public IReadOnlyList<LayerSpec> Layers { get; init; } = [];

    /// <summary>The U-value that the wall should not exceed, W/m2K.</summary>
    public double? TargetUValue { get; init; }

    public WallDescription ToWall() => new(Type, Thickness, ThicknessTolerance, [.. Layers.Select(layer => layer.ToLayer())], TargetUValue);
}

/// <summary>One layer. Any figure may be left out.</summary>
public sealed record LayerSpec
{
    public string? Name { get; init; }

    /// <summary>m.</summary>
    public double? Thickness { get; init; }

    /// <summary>W/mK.</summary>
    public double? Conductivity { get; init; }

    /// <summary>J/m3K. Give this, or density and specificHeat.</summary>
    public double? VolumetricHeatCapacity { get; init; }

    /// <summary>kg/m3.</summary>
    public double? Density { get; init; }

    /// <summary>J/kgK.</summary>
    public double? SpecificHeat { get; init; }

    /// <summary>Standard uncertainty, m.</summary>
    public double? ThicknessTolerance { get; init; }

    /// <summary>Standard uncertainty, W/mK.</summary>
    public double? ConductivityTolerance { get; init; }

    /// <summary>Standard uncertainty, J/m3K.</summary>
    public double? VolumetricHeatCapacityTolerance { get; init; }

    internal LayerDescription ToLayer() => new(
        Name, Thickness, Conductivity, VolumetricHeatCapacity ?? Density * SpecificHeat, ThicknessTolerance, ConductivityTolerance, VolumetricHeatCapacityTolerance);
}

/// <summary>The instruments' systematic errors, as standard uncertainties. Zero switches a term off.</summary>
public sealed record SensorsSpec
{
    /// <summary>Relative, for each plate: 0.05 is 5 %.</summary>
    public double FluxGainUncertainty { get; init; } = Sensors.DefaultFluxGainUncertainty;

    /// <summary>K, for each thermometer.</summary>
    public double TemperatureOffsetUncertainty { get; init; } = Sensors.DefaultTemperatureOffsetUncertainty;

    /// <summary>One plate's own resistance, m2K/W.</summary>
    public double PlateResistance { get; init; }
}
