using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Api.Limits;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers;

namespace Wallflux.Api.Campaigns;

/// <summary>Reads a campaign's files again together with later ones, and stores the outcome as its next data version.</summary>
internal sealed class CampaignAppender(WallfluxDb db, EstimationStarter starter, EstimationScheduler scheduler, CampaignCatalog catalog, Quotas quotas, TimeProvider clock)
{
    public const int MostFiles = 500;

    public async Task<CampaignView> AppendAsync(Guid tenantId, Guid id, CampaignUpload upload, CancellationToken cancellation)
    {
        using var transaction = AmbientTransaction.Begin();

        // This changes nothing, but locks the row, so that appends which arrive together take turns.
        await db.CampaignsOf(tenantId).Where(row => row.Id == id).ExecuteUpdateAsync(set => set.SetProperty(row => row.DataVersion, row => row.DataVersion), cancellation);
        await StoreNextVersionAsync(tenantId, id, upload, cancellation);
        var campaign = await catalog.GetAsync(tenantId, id, cancellation);
        transaction.Complete();
        return campaign;
    }

    private async Task StoreNextVersionAsync(Guid tenantId, Guid id, CampaignUpload upload, CancellationToken cancellation)
    {
        var campaign = await db.CampaignsOf(tenantId).AsTracking().SingleOrDefaultAsync(row => row.Id == id, cancellation) ?? throw ProblemException.CampaignNotFound(id);
        var files = await db.Uploads.Where(row => row.CampaignId == id && row.DataVersion <= campaign.DataVersion)
            .OrderBy(row => row.DataVersion).ThenBy(row => row.Position).Select(row => new UploadedFile(row.FileName, row.Content)).ToListAsync(cancellation);
        var before = await db.CampaignRecords.Where(row => row.CampaignId == id && row.Version == campaign.DataVersion)
            .Select(row => new { row.Columns, row.Warnings }).SingleOrDefaultAsync(cancellation) ?? throw ProblemException.CampaignNotFound(id);
        if (files.Count + upload.Files.Count > MostFiles)
            throw new ProblemException(413, "tooManyFiles", $"A campaign may hold {MostFiles} files. Start a new one with a single export of the whole test.");

        var continuation = new Continuation(files, (ImportedColumn[])WallfluxJson.Read(before.Columns, typeof(ImportedColumn[])), upload);
        var (spec, imported) = continuation.Import(CampaignSpec.FromStored(campaign.Spec), cancellation);

        // The roles are stated from now on, but they remain guesses.
        var guesses = ((Warning[])WallfluxJson.Read(before.Warnings, typeof(Warning[]))).Where(warning => warning.Code == Continuation.RoleGuessed);
        (campaign.Spec, campaign.DataVersion) = (WallfluxJson.Write(spec), campaign.DataVersion + 1);
        db.AddVersion(campaign, imported with { Warnings = [.. guesses.Union(imported.Warnings)] }, upload.Files, clock.GetUtcNow());
        var estimate = upload.StatedFields.Contains("estimate") ? upload.Spec.Estimate : spec.Estimate;
        var estimations = estimate ? starter.DefaultsFor(campaign, spec.Protocol.Kind, upload.Window) : [];
        await quotas.AdmitAsync(tenantId, estimations, cancellation);
        await scheduler.SaveAndEnqueueAsync(estimations, cancellation);
    }
}
