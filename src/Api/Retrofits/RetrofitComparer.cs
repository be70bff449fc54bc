using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Retrofits;

/// <summary>Two campaigns' summaries, and the posterior of their difference.</summary>
internal sealed record RetrofitComparison(RetrofitSide Before, RetrofitSide After, RetrofitEffect Effect);

internal sealed record RetrofitSide(Guid CampaignId, Guid EstimationId, string Method, Verdict Verdict, Quantity RValue, Quantity UValue);

internal sealed class RetrofitComparer(EstimationCatalog estimations)
{
    public async Task<RetrofitComparison> CompareAsync(Guid tenantId, Guid beforeId, Guid afterId, CancellationToken cancellation)
    {
        var (before, after) = (await SummaryAsync(tenantId, beforeId, cancellation), await SummaryAsync(tenantId, afterId, cancellation));
        return new(before.Side, after.Side, RetrofitEffect.Of(before.Output, after.Output));
    }

    private async Task<(RetrofitSide Side, MethodOutput Output)> SummaryAsync(Guid tenantId, Guid campaignId, CancellationToken cancellation)
    {
        var results = await estimations.ResultsAsync(tenantId, campaignId, cancellation);
        var run = results.Estimations.FirstOrDefault(estimation => estimation.Id == results.SummaryEstimationId)
            ?? throw new ProblemException(409, "noResult", $"Campaign {campaignId} has no result yet. Wait for its estimation, or start one.");
        var result = run.Result!.Read();
        var draws = run.Outputs.Contains(OutputKind.Draws) ? await estimations.DrawsAsync(tenantId, campaignId, run.Id, cancellation) : null;
        return (new(campaignId, run.Id, run.Method, result.Verdict, result.RValue, result.UValue), new(result, Draws: draws));
    }
}
