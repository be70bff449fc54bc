using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Errors;
using Wallflux.Api.Methods;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers;

namespace Wallflux.Api.Estimations;

/// <summary>Checks a request for an estimation, settles everything that it leaves open, and queues it.</summary>
internal sealed class EstimationStarter(WallfluxDb db, MethodRegistry methods, EstimationScheduler scheduler, TimeProvider clock)
{
    public async Task<EstimationView> StartAsync(Guid tenantId, Guid campaignId, EstimationRequest request, CancellationToken cancellation)
    {
        var campaign = await db.CampaignsOf(tenantId).SingleOrDefaultAsync(row => row.Id == campaignId, cancellation)
            ?? throw ProblemException.CampaignNotFound(campaignId);
        var errors = new FieldErrors();
        errors.Add("", new EstimationRequestValidator([.. methods.All.Select(method => method.Description.Name)]).Validate(request));
        errors.ThrowIfAny();

        var spec = CampaignSpec.FromStored(campaign.Spec);
        var estimation = NewRow(campaign, methods.Find(request.Method)!, request, spec.ReadTime(request.From), spec.ReadTime(request.To));
        await RequireSamplesAsync(estimation, cancellation);
        try
        {
            await scheduler.SaveAndEnqueueAsync([estimation], cancellation);
        }
        catch (DbUpdateException exception) when (exception.IsMissingParent())
        {
            throw ProblemException.CampaignNotFound(campaignId);
        }

        return EstimationView.Of(estimation, []);
    }

    /// <summary>The rows, not yet saved, that an upload queues unasked.</summary>
    public IReadOnlyList<Estimation> DefaultsFor(Campaign campaign, ProtocolKind protocol) =>
    [
        .. methods.All
            .Where(method => method.Description.RunsByDefault && method.Description.Protocols.Contains(protocol))
            .Select(method => NewRow(campaign, method, new(), null, null)),
    ];

    private Estimation NewRow(Campaign campaign, IEstimationMethod method, EstimationRequest request, DateTimeOffset? from, DateTimeOffset? to) => new()
    {
        Id = Guid.CreateVersion7(clock.GetUtcNow()),
        CampaignId = campaign.Id,
        DataVersion = campaign.DataVersion,
        Method = method.Description.Name,
        MethodVersion = method.Description.Version,
        Options = WallfluxJson.Write(MethodOptions.Bind(method, request.Options)),
        Seed = request.Seed ?? Random.Shared.NextInt64(EstimationRequest.LargestSeed),
        From = from,
        To = to,
        CreatedAt = clock.GetUtcNow(),
    };

    private async Task RequireSamplesAsync(Estimation estimation, CancellationToken cancellation)
    {
        if (estimation is { From: null, To: null })
            return;
        var samples = await db.CampaignRecords
            .Where(row => row.CampaignId == estimation.CampaignId && row.Version == estimation.DataVersion)
            .Select(row => row.Samples)
            .SingleOrDefaultAsync(cancellation) ?? throw ProblemException.CampaignNotFound(estimation.CampaignId);
        var record = Blobs.UnpackRecord(samples);
        if (record.Between(estimation.From, estimation.To) is null)
        {
            throw new ProblemException(
                422,
                "emptyWindow",
                $"No sample is stamped from {estimation.From ?? record.Start:s}Z to {estimation.To ?? record.End:s}Z. The record runs from " +
                $"{record.Start:s}Z to {record.End:s}Z: choose from and to within it, in that order.");
        }
    }
}
