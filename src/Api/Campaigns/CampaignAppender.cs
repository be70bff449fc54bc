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
        // Of appends that race for a version, one wins and the others start again from its data. MostFiles bounds the rounds.
        while (true)
        {
            try
            {
                await AppendOnceAsync(tenantId, id, upload, cancellation);
                return await catalog.GetAsync(tenantId, id, cancellation);
            }
            catch (DbUpdateException lost) when (lost is DbUpdateConcurrencyException || lost.IsDuplicate() || lost.IsMissingParent())
            {
                db.ChangeTracker.Clear();
            }
        }
    }

    private async Task AppendOnceAsync(Guid tenantId, Guid id, CampaignUpload upload, CancellationToken cancellation)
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
        var estimations = estimate ? starter.DefaultsFor(campaign, spec.Protocol.Kind) : [];
        await quotas.AdmitAsync(tenantId, estimations, cancellation);
        await scheduler.SaveAndEnqueueAsync(estimations, cancellation);
    }
}
