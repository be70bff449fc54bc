using System.Text.Json.Serialization;
using Wallflux.Api.Estimations;
using Wallflux.Api.Json;
using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Campaigns;

/// <summary>One test of one wall, and how its files were read.</summary>
/// <param name="DataVersion">Rises when the campaign's data change. Each estimation names the version that it saw.</param>
/// <param name="Rows">The number of samples on the even time grid.</param>
/// <param name="Start">The first sample's stamp.</param>
/// <param name="End">The last sample's stamp.</param>
/// <param name="Spec">The spec as it applies, defaults filled in.</param>
internal sealed record CampaignView(
    Guid Id,
    string Name,
    string? ExternalReference,
    IReadOnlyList<string> Tags,
    DateTimeOffset CreatedAt,
    int DataVersion,
    string Format,
    int Rows,
    DateTimeOffset Start,
    DateTimeOffset End,
    double StepSeconds,
    StoredJson<IReadOnlyList<ImportedColumn>> Columns,
    StoredJson<IReadOnlyList<Warning>> Warnings,
    IReadOnlyList<FileView> Files,
    StoredJson<CampaignSpec> Spec)
{
    /// <summary>Only in the reply to an upload or append that sent Prefer: wait.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CampaignResults? Results { get; init; }
}

/// <summary>An uploaded file, which is kept byte for byte.</summary>
/// <param name="Sha256">In lower-case hexadecimal.</param>
/// <param name="DataVersion">The first version that includes the file.</param>
internal sealed record FileView(Guid Id, string Name, int Bytes, string Sha256, int DataVersion);

/// <summary>Campaigns, newest first.</summary>
/// <param name="NextCursor">Send it as cursor for the next page; null on the last.</param>
internal sealed record CampaignPage(IReadOnlyList<CampaignView> Items, string? NextCursor);

/// <summary>The imported record. A sample is the mean over the step that ends at its stamp.</summary>
/// <param name="Start">The first sample's stamp.</param>
internal sealed record SeriesView(int DataVersion, DateTimeOffset Start, double StepSeconds, IReadOnlyList<SeriesChannel> Channels)
{
    public static SeriesView Of(int version, WallRecord record) =>
        new(version, record.Start, record.StepSeconds, [.. record.Roles.Select(role => new SeriesChannel(role, record[role].ToArray()))]);
}

/// <summary>One role's samples.</summary>
/// <param name="Values">In degrees C or W/m2; null where a sample is missing.</param>
internal sealed record SeriesChannel(ChannelRole Role, double[] Values);
