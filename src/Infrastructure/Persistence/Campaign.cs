namespace Wallflux.Infrastructure.Persistence;

/// <summary>One test of one wall.</summary>
public sealed class Campaign
{
    /// <summary>A version 7 UUID, so ids sort by creation time.</summary>
    public required Guid Id { get; init; }

    public required Guid TenantId { get; init; }

    public required string Name { get; init; }

    public string? ExternalReference { get; init; }

    public string[] Tags { get; init; } = [];

    /// <summary>A resolved <see cref="CampaignSpec"/> as JSON.</summary>
    public required string Spec { get; set; }

    /// <summary>The version of the newest <see cref="CampaignRecord"/>.</summary>
    public required int DataVersion { get; set; }

    public required DateTimeOffset CreatedAt { get; init; }

    public List<CampaignRecord> Records { get; } = [];

    public List<Upload> Uploads { get; } = [];
}

/// <summary>What the campaign's files held at one version. It never changes, so a result stays tied to the data it saw.</summary>
public sealed class CampaignRecord
{
    public Guid CampaignId { get; init; }

    public required int Version { get; init; }

    public required string Format { get; init; }

    public required DateTimeOffset Start { get; init; }

    public required DateTimeOffset End { get; init; }

    public required double StepSeconds { get; init; }

    public required int Rows { get; init; }

    /// <summary>How each column was read, as JSON.</summary>
    public required string Columns { get; init; }

    /// <summary>The importer's warnings, as JSON.</summary>
    public required string Warnings { get; init; }

    /// <summary>The channels, packed by <see cref="Blobs"/>. Large: project around it unless it is needed.</summary>
    public required byte[] Samples { get; init; }
}

/// <summary>A file, byte for byte as it was sent.</summary>
public sealed class Upload
{
    public required Guid Id { get; init; }

    public Guid CampaignId { get; init; }

    /// <summary>The first data version that includes the file.</summary>
    public required int DataVersion { get; init; }

    /// <summary>The file's place among those sent with it, from 0.</summary>
    public required int Position { get; init; }

    public required string FileName { get; init; }

    public required byte[] Sha256 { get; init; }

    /// <summary>Large: project around it unless it is needed.</summary>
    public required byte[] Content { get; init; }
}
