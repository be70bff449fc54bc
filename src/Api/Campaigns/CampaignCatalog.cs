using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Errors;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Campaigns;

/// <summary>Reads, lists and deletes a tenant's campaigns.</summary>
internal sealed class CampaignCatalog(WallfluxDb db)
{
    public async Task<CampaignView> GetAsync(Guid tenantId, Guid id, CancellationToken cancellation) =>
        await Views(db.CampaignsOf(tenantId).Where(campaign => campaign.Id == id)).SingleOrDefaultAsync(cancellation)
        ?? throw ProblemException.CampaignNotFound(id);

    public async Task RequireAsync(Guid tenantId, Guid id, CancellationToken cancellation)
    {
        if (!await db.CampaignsOf(tenantId).AnyAsync(campaign => campaign.Id == id, cancellation))
            throw ProblemException.CampaignNotFound(id);
    }

    public async Task<UploadedFile> FileAsync(Guid tenantId, Guid id, Guid fileId, CancellationToken cancellation)
    {
        await RequireAsync(tenantId, id, cancellation);
        return await db.Uploads.Where(upload => upload.CampaignId == id && upload.Id == fileId)
            .Select(upload => new UploadedFile(upload.FileName, upload.Content)).SingleOrDefaultAsync(cancellation)
            ?? throw new ProblemException(404, "fileNotFound", $"There is no file {fileId} in campaign {id}. The campaign's files list their ids.");
    }

    /// <param name="version">Null for the newest.</param>
    public async Task<(int Version, WallRecord Record)> RecordAsync(Guid tenantId, Guid id, int? version, CancellationToken cancellation)
    {
        await RequireAsync(tenantId, id, cancellation);
        var found = await db.CampaignRecords.Where(record => record.CampaignId == id && (version == null || record.Version == version))
            .OrderByDescending(record => record.Version).Select(record => new { record.Version, record.Samples }).FirstOrDefaultAsync(cancellation)
            ?? throw new ProblemException(404, "dataVersionNotFound", $"Campaign {id} has no data version {version}. Leave dataVersion out for the newest.");
        return (found.Version, Blobs.UnpackRecord(found.Samples));
    }

    public async Task<CampaignPage> ListAsync(Guid tenantId, CampaignFilter filter, Paging page, CancellationToken cancellation)
    {
        var found = await Views(filter.Apply(db.CampaignsOf(tenantId)).Where(campaign => campaign.Id < page.Before)).Take(page.Limit + 1).ToListAsync(cancellation);
        var (items, next) = page.Cut(found, campaign => campaign.Id);
        return new(items, next);
    }

    /// <summary>Takes files, estimations and results with it. A running job notices and stops.</summary>
    public async Task DeleteAsync(Guid tenantId, Guid id, CancellationToken cancellation)
    {
        if (await db.CampaignsOf(tenantId).Where(campaign => campaign.Id == id).ExecuteDeleteAsync(cancellation) == 0)
            throw ProblemException.CampaignNotFound(id);
    }

    private static IQueryable<CampaignView> Views(IQueryable<Campaign> campaigns) =>
        from campaign in campaigns
        from record in campaign.Records
        where record.Version == campaign.DataVersion
        orderby campaign.Id descending
        select new CampaignView(
            campaign.Id,
            campaign.Name,
            campaign.ExternalReference,
            campaign.Tags,
            campaign.CreatedAt,
            campaign.DataVersion,
            record.Format,
            record.Rows,
            record.Start,
            record.End,
            record.StepSeconds,
            new(record.Columns),
            new(record.Warnings),
            campaign.Uploads.OrderBy(upload => upload.DataVersion).ThenBy(upload => upload.Position)
                .Select(upload => new FileView(upload.Id, upload.FileName, upload.Content.Length, Convert.ToHexStringLower(upload.Sha256), upload.DataVersion)).ToList(),
            new(campaign.Spec));
}
