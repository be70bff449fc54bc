using System.Text.Json;
using System.Text.Json.Serialization;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.IsoAverage;
using Wallflux.Domain.Methods.Layered.Reporting;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Reports;

/// <summary>Gathers a tenant's campaign and its results into <see cref="Findings"/>.</summary>
internal sealed class FindingsLoader(CampaignCatalog campaigns, EstimationCatalog estimations, MethodRegistry methods)
{
    public const string Average = "iso-average";

    private const string Layered = "layered";

    private static readonly JsonSerializerOptions DetailsJson = CreateDetailsJson();

    /// <param name="estimationId">Null for the campaign's summary. One that has not succeeded leaves <see cref="Findings.Chosen"/> null.</param>
    public async Task<Findings> LoadAsync(Guid tenantId, Guid campaignId, Guid? estimationId, CancellationToken cancellation)
    {
        var campaign = await campaigns.GetAsync(tenantId, campaignId, cancellation);
        var results = await estimations.ResultsAsync(tenantId, campaignId, cancellation);
        var run = (estimationId ?? results.SummaryEstimationId) is { } id
            ? results.Estimations.FirstOrDefault(each => each.Id == id) ?? throw ProblemException.EstimationNotFound(campaignId, id)
            : null;
        var chosen = run is { State: EstimationState.Succeeded } ? await ChooseAsync(tenantId, run, cancellation) : null;
        var (version, record) = await campaigns.RecordAsync(tenantId, campaignId, chosen?.Estimation.DataVersion, cancellation);
        var average = results.Estimations
            .Where(each => each is { Method: Average, State: EstimationState.Succeeded } && each.DataVersion == version)
            .OrderBy(each => each.Id == run?.Id).ThenBy(each => (each.From, each.To) == (run?.From, run?.To))
            .LastOrDefault();
        return new(campaign, campaign.Spec.Read(), record, results, chosen, average is null ? null : Details<IsoAverageDetails>(average));
    }

    private static T? Details<T>(EstimationView run) => ((JsonElement)run.Result!.Read().Details).Deserialize<T>(DetailsJson);

    private static JsonSerializerOptions CreateDetailsJson()
    {
        var options = new JsonSerializerOptions(WallfluxJson.Options);
        options.Converters.Insert(0, new NullAsNaN());
        return options;
    }

    private async Task<ChosenEstimation> ChooseAsync(Guid tenantId, EstimationView run, CancellationToken cancellation) => new(
        run,
        methods.Find(run.Method)?.Description,
        run.Result!.Read(),
        run.Method == Layered ? Details<LayeredDetails>(run) : null,
        run.Outputs.Contains(OutputKind.Fit) ? await estimations.FitAsync(tenantId, run.CampaignId, run.Id, cancellation) : null,
        run.Outputs.Contains(OutputKind.Draws) ? await estimations.DrawsAsync(tenantId, run.CampaignId, run.Id, cancellation) : null);

    /// <summary>A figure that was not finite is stored as null.</summary>
    private sealed class NullAsNaN : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) => throw new NotSupportedException("Details are only read here.");
    }
}
