using System.Text;
using Wallflux.Api.Estimations;
using Wallflux.Api.Limits;
using Wallflux.Domain.Simulation;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers;

namespace Wallflux.Api.Campaigns;

/// <param name="StatedFields">The spec's top-level fields that were sent, as against left to their defaults.</param>
internal sealed record CampaignUpload(IReadOnlyList<UploadedFile> Files, CampaignSpec Spec, IReadOnlyCollection<string> StatedFields)
{
    /// <summary>The samples that the default estimations fit.</summary>
    public RunRequest Window { get; init; } = new();

    public static CampaignUpload Sample() => new(
        [new("sample.csv", Encoding.UTF8.GetBytes(SampleCampaign.Csv()))],
        new() { Name = SampleCampaign.Name, Wall = new() { Type = SampleCampaign.Wall.Type, Thickness = SampleCampaign.Wall.Thickness } },
        []);
}

/// <summary>Imports an upload, then stores it and queues its default estimations in one transaction.</summary>
internal sealed class CampaignCreator(WallfluxDb db, EstimationStarter starter, EstimationScheduler scheduler, CampaignCatalog catalog, Quotas quotas, TimeProvider clock)
{
    private const int FirstVersion = 1;

    public async Task<CampaignView> CreateAsync(Guid tenantId, CampaignUpload upload, CancellationToken cancellation)
    {
        var (files, spec, _) = upload;
        var imported = Importer.Import(files, spec.ToImportOptions(), cancellation);
        EstimationStarter.CheckWindow(upload.Window, spec, imported.Record);

        var now = clock.GetUtcNow();
        var campaign = new Campaign
        {
            Id = Guid.CreateVersion7(now),
            TenantId = tenantId,
            Name = StoredText.Clean(spec.Name ?? "") is { Length: > 0 } name ? name : StoredText.Clean(files[0].Name),
            ExternalReference = spec.ExternalReference,
            Tags = [.. spec.Tags ?? []],
            Spec = WallfluxJson.Write(spec.Resolved()),
            DataVersion = FirstVersion,
            CreatedAt = now,
        };
        db.Campaigns.Add(campaign);
        db.AddVersion(campaign, imported, files, now);
        var estimations = spec.Estimate ? starter.DefaultsFor(campaign, spec.Protocol.Kind, upload.Window) : [];
        await quotas.AdmitAsync(tenantId, estimations, cancellation);
        await scheduler.SaveAndEnqueueAsync(estimations, cancellation);
        return await catalog.GetAsync(tenantId, campaign.Id, cancellation);
    }
}
