using System.Text.Json;
using FluentValidation.Results;
using Microsoft.EntityFrameworkCore;
using Wallflux.Api.Errors;
using Wallflux.Api.Limits;
using Wallflux.Api.Methods;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers;

namespace Wallflux.Api.Estimations;

/// <summary>Checks a request for an estimation, settles everything that it leaves open, and queues it.</summary>
internal sealed class EstimationStarter(WallfluxDb db, MethodRegistry methods, EstimationScheduler scheduler, Quotas quotas, TimeProvider clock)
{
    public async Task<EstimationView> StartAsync(Guid tenantId, Guid campaignId, EstimationRequest request, CancellationToken cancellation)
    {
        var campaign = await FindAsync(tenantId, campaignId, new EstimationRequestValidator([.. methods.All.Select(method => method.Description.Name)]).Validate(request), cancellation);
        var estimation = NewRow(campaign, methods.Find(request.Method)!, request, request.Options);
        if (request is not { From: null, To: null })
            await WindowAsync(estimation, cancellation);
        return (await QueueAsync(tenantId, [estimation], cancellation))[0];
    }

    /// <summary>Queues every method that suits the campaign, with its default options.</summary>
    public async Task<QueuedMethods> StartAllAsync(Guid tenantId, Guid campaignId, RunRequest request, CancellationToken cancellation)
    {
        var campaign = await FindAsync(tenantId, campaignId, new RunRequestValidator().Validate(request), cancellation);
        var rows = methods.All.Select(method => NewRow(campaign, method, request, null)).ToArray();
        var unsuited = Unsuited(CampaignSpec.FromStored(campaign.Spec).ToSurvey(await WindowAsync(rows[0], cancellation)));
        return new(await QueueAsync(tenantId, [.. rows.ExceptBy(unsuited.Select(each => each.Method), row => row.Method)], cancellation), unsuited);
    }

    public IReadOnlyList<UnsuitedMethod> Unsuited(Survey survey)
    {
        var unsuited = new List<UnsuitedMethod>();
        foreach (var method in methods.All)
        {
            try
            {
                method.CheckSuits(survey);
            }
            catch (UnusableDataException lack)
            {
                unsuited.Add(new(method.Description.Name, lack.Code, lack.Message));
            }
        }

        return unsuited;
    }

    /// <summary>The rows, not yet saved, that an upload queues unasked.</summary>
    public IReadOnlyList<Estimation> DefaultsFor(Campaign campaign, ProtocolKind protocol, RunRequest window) =>
    [
        .. methods.All
            .Where(method => method.Description.RunsByDefault && method.Description.Protocols.Contains(protocol))
            .Select(method => NewRow(campaign, method, window, null)),
    ];

    public static void CheckWindow(RunRequest window, CampaignSpec spec, WallRecord record)
    {
        var errors = new FieldErrors();
        errors.Add("", new RunRequestValidator().Validate(window));
        errors.ThrowIfAny();
        Cut(record, spec.ReadTime(window.From), spec.ReadTime(window.To));
    }

    private Estimation NewRow(Campaign campaign, IEstimationMethod method, RunRequest request, JsonElement? options)
    {
        var (spec, settled) = (CampaignSpec.FromStored(campaign.Spec), WallfluxJson.Write(MethodOptions.Bind(method, options)));
        return new()
        {
            Id = Guid.CreateVersion7(clock.GetUtcNow()),
            CampaignId = campaign.Id,
            DataVersion = campaign.DataVersion,
            Method = method.Description.Name,
            MethodVersion = method.Description.Version,
            Options = settled,
            IsLong = EstimationQueues.IsLong(method.Description, spec.Protocol.Kind, settled),
            Seed = request.Seed ?? Random.Shared.NextInt64(RunRequest.LargestSeed),
            From = spec.ReadTime(request.From),
            To = spec.ReadTime(request.To),
            CreatedAt = clock.GetUtcNow(),
        };
    }

    private async Task<Campaign> FindAsync(Guid tenantId, Guid campaignId, ValidationResult request, CancellationToken cancellation)
    {
        var campaign = await db.CampaignsOf(tenantId).SingleOrDefaultAsync(row => row.Id == campaignId, cancellation)
            ?? throw ProblemException.CampaignNotFound(campaignId);
        var errors = new FieldErrors();
        errors.Add("", request);
        errors.ThrowIfAny();
        return campaign;
    }

    private async Task<EstimationView[]> QueueAsync(Guid tenantId, Estimation[] rows, CancellationToken cancellation)
    {
        await quotas.AdmitAsync(tenantId, rows, cancellation);
        try
        {
            await scheduler.SaveAndEnqueueAsync(rows, cancellation);
        }
        catch (DbUpdateException exception) when (exception.IsMissingParent())
        {
            throw ProblemException.CampaignNotFound(rows[0].CampaignId);
        }

        return [.. rows.Select(row => EstimationView.Of(row, []))];
    }

    private async Task<WallRecord> WindowAsync(Estimation estimation, CancellationToken cancellation)
    {
        var samples = await db.CampaignRecords
            .Where(row => row.CampaignId == estimation.CampaignId && row.Version == estimation.DataVersion)
            .Select(row => row.Samples)
            .SingleOrDefaultAsync(cancellation) ?? throw ProblemException.CampaignNotFound(estimation.CampaignId);
        return Cut(Blobs.UnpackRecord(samples), estimation.From, estimation.To);
    }

    private static WallRecord Cut(WallRecord record, DateTimeOffset? from, DateTimeOffset? to) => record.Between(from, to) ?? throw new ProblemException(
        422,
        "emptyWindow",
        $"No sample is stamped from {from ?? record.Start:s}Z to {to ?? record.End:s}Z. The record runs from " +
        $"{record.Start:s}Z to {record.End:s}Z: choose from and to within it, in that order.");
}
