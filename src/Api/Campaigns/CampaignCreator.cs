using System.Security.Cryptography;
using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers;

namespace Wallflux.Api.Campaigns;

internal sealed record CampaignUpload(IReadOnlyList<UploadedFile> Files, CampaignSpec Spec);

/// <summary>Imports an upload, then stores it and queues its default estimations in one transaction.</summary>
internal sealed class CampaignCreator(WallfluxDb db, EstimationStarter starter, EstimationScheduler scheduler, CampaignCatalog catalog, TimeProvider clock)
{
    private const int FirstVersion = 1;

    private static readonly CampaignSpecValidator Validator = new();

    public async Task<CampaignView> CreateAsync(Guid tenantId, CampaignUpload upload, CancellationToken cancellation)
    {
        var (files, spec) = upload;
        var errors = new FieldErrors();
        errors.Add("spec", Validator.Validate(spec));
        errors.ThrowIfAny();
        var imported = Importer.Import(files, spec.ToImportOptions(), cancellation);

        var now = clock.GetUtcNow();
        var campaign = new Campaign
        {
            Id = Guid.CreateVersion7(now),
            TenantId = tenantId,
            Name = StoredText.Clean(spec.Name ?? "") is { Length: > 0 } name ? name : StoredText.Clean(files[0].Name),
            Spec = WallfluxJson.Write(spec.Resolved()),
            DataVersion = FirstVersion,
            CreatedAt = now,
            Records = { ToRow(imported) },
        };
        campaign.Uploads.AddRange(files.Select((file, position) => ToRow(file, position, now)));
        db.Campaigns.Add(campaign);
        await scheduler.SaveAndEnqueueAsync(spec.Estimate ? starter.DefaultsFor(campaign, spec.Protocol.Kind) : [], cancellation);
        return await catalog.GetAsync(tenantId, campaign.Id, cancellation);
    }

    private static CampaignRecord ToRow(ImportedRecord imported) => new()
    {
        Version = FirstVersion,
        Format = imported.Format,
        Start = imported.Record.Start,
        End = imported.Record.End,
        StepSeconds = imported.Record.StepSeconds,
        Rows = imported.Record.Count,
        Columns = WallfluxJson.Write(imported.Columns),
        Warnings = WallfluxJson.Write(imported.Warnings),
        Samples = Blobs.Pack(imported.Record),
    };

    private static Upload ToRow(UploadedFile file, int position, DateTimeOffset now) => new()
    {
        Id = Guid.CreateVersion7(now),
        DataVersion = FirstVersion,
        Position = position,
        FileName = StoredText.Clean(file.Name),
        Sha256 = SHA256.HashData(file.Content),
        Content = file.Content,
    };
}
