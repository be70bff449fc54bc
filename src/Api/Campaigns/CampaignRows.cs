using System.Security.Cryptography;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Campaigns;

/// <summary>The rows that store one version of a campaign's data.</summary>
internal static class CampaignRows
{
    public static void AddVersion(this WallfluxDb db, Campaign campaign, ImportedRecord imported, IReadOnlyList<UploadedFile> newFiles, DateTimeOffset now)
    {
        db.CampaignRecords.Add(new()
        {
            CampaignId = campaign.Id,
            Version = campaign.DataVersion,
            Format = imported.Format,
            Start = imported.Record.Start,
            End = imported.Record.End,
            StepSeconds = imported.Record.StepSeconds,
            Rows = imported.Record.Count,
            Columns = WallfluxJson.Write(imported.Columns),
            Warnings = WallfluxJson.Write(imported.Warnings),
            Samples = Blobs.Pack(imported.Record),
        });
        db.Uploads.AddRange(newFiles.Select((file, position) => new Upload
        {
            Id = Guid.CreateVersion7(now),
            CampaignId = campaign.Id,
            DataVersion = campaign.DataVersion,
            Position = position,
            FileName = StoredText.Clean(file.Name),
            Sha256 = SHA256.HashData(file.Content),
            Content = file.Content,
        }));
    }
}
