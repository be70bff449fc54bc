using Microsoft.AspNetCore.DataProtection.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Design;
using Wallflux.Infrastructure.Idempotency;
using Wallflux.Infrastructure.Webhooks;

namespace Wallflux.Infrastructure.Persistence;

public sealed class WallfluxDb(DbContextOptions<WallfluxDb> options) : DbContext(options), IDataProtectionKeyContext
{
    // Unlike jsonb, json keeps the order of keys and admits an escaped NUL.
    private const string JsonText = "json";

    public DbSet<Tenant> Tenants => Set<Tenant>();

    public DbSet<ApiKey> ApiKeys => Set<ApiKey>();

    public DbSet<Campaign> Campaigns => Set<Campaign>();

    public DbSet<CampaignRecord> CampaignRecords => Set<CampaignRecord>();

    public DbSet<Upload> Uploads => Set<Upload>();

    public DbSet<Estimation> Estimations => Set<Estimation>();

    public DbSet<EstimationOutput> EstimationOutputs => Set<EstimationOutput>();

    public DbSet<RememberedReply> RememberedReplies => Set<RememberedReply>();

    public DbSet<Webhook> Webhooks => Set<Webhook>();

    public DbSet<WebhookDelivery> WebhookDeliveries => Set<WebhookDelivery>();

    /// <summary>The keys that seal the pages' cookies, shared by every API process.</summary>
    public DbSet<DataProtectionKey> DataProtectionKeys => Set<DataProtectionKey>();

    public IQueryable<Campaign> CampaignsOf(Guid tenantId) => Campaigns.Where(campaign => campaign.TenantId == tenantId);

    public IQueryable<Estimation> EstimationsOf(Guid tenantId, Guid campaignId) => Estimations.Where(estimation =>
        estimation.CampaignId == campaignId && Campaigns.Any(campaign => campaign.Id == campaignId && campaign.TenantId == tenantId));

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseSnakeCaseNamingConvention().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var keys = modelBuilder.Entity<ApiKey>();
        keys.HasOne<Tenant>().WithMany().HasForeignKey(key => key.TenantId);
        keys.HasIndex(key => key.Hash).IsUnique();
        keys.Property(key => key.ReadOnly).HasDefaultValue(false);

        var campaigns = modelBuilder.Entity<Campaign>();
        campaigns.HasOne<Tenant>().WithMany().HasForeignKey(campaign => campaign.TenantId);
        campaigns.HasIndex(campaign => new { campaign.TenantId, campaign.Id });
        campaigns.HasIndex(campaign => new { campaign.TenantId, campaign.ExternalReference });
        campaigns.HasIndex(campaign => campaign.Tags).HasMethod("gin");
        campaigns.Property(campaign => campaign.Tags).HasDefaultValueSql("'{}'");
        campaigns.Property(campaign => campaign.Spec).HasColumnType(JsonText);

        var records = modelBuilder.Entity<CampaignRecord>();
        records.HasKey(record => new { record.CampaignId, record.Version });
        records.Property(record => record.Columns).HasColumnType(JsonText);
        records.Property(record => record.Warnings).HasColumnType(JsonText);

        var estimations = modelBuilder.Entity<Estimation>();
        estimations.HasOne<CampaignRecord>().WithMany().HasForeignKey(estimation => new { estimation.CampaignId, estimation.DataVersion });
        estimations.HasIndex(estimation => estimation.State).HasFilter("state IN ('Queued', 'Running')");
        estimations.Property(estimation => estimation.State).HasConversion<string>();
        estimations.Property(estimation => estimation.Options).HasColumnType(JsonText);
        estimations.Property(estimation => estimation.Result).HasColumnType(JsonText);

        var outputs = modelBuilder.Entity<EstimationOutput>();
        outputs.HasKey(output => new { output.EstimationId, output.Kind });
        outputs.Property(output => output.Kind).HasConversion<string>();

        RememberedReply.Map(modelBuilder.Entity<RememberedReply>());
        Webhook.Map(modelBuilder);
    }
}

/// <summary>Lets <c>dotnet ef migrations add</c> read the model without starting the service.</summary>
internal sealed class DesignTimeDbFactory : IDesignTimeDbContextFactory<WallfluxDb>
{
    public WallfluxDb CreateDbContext(string[] args) => new(new DbContextOptionsBuilder<WallfluxDb>().UseNpgsql().Options);
}
