using Wallflux.Api.Campaigns;
using Wallflux.Api.Estimations;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.IsoAverage;
using Wallflux.Domain.Methods.Layered.Reporting;
using Wallflux.Domain.Results;
using Wallflux.Domain.Simulation;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Api.Reports;

/// <summary>All that is known of a campaign, as the pages and the report show it. A plot is null where there is nothing to draw.</summary>
/// <param name="Record">The whole record, in the version that the chosen estimation saw; else the newest.</param>
/// <param name="Chosen">Null until an estimation has succeeded.</param>
/// <param name="IsoAverage">From the chosen estimation if it is an average, else from the latest average of the same data version.</param>
internal sealed record Findings(CampaignView Campaign, CampaignSpec Spec, WallRecord Record, CampaignResults Results, ChosenEstimation? Chosen, IsoAverageDetails? IsoAverage)
{
    public bool IsSimulated => Spec.Simulated == true || Campaign.Files.Any(file => file.Sha256 == SampleHash.Value);

    private static Lazy<string> SampleHash { get; } =
        new(() => Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(SampleCampaign.Csv()))));

    public Plot SeriesPlot(Units units) => Plots.Series(Record, units);

    public Plot? FitPlot(Units units) => Chosen?.Fit is { } fit ? Plots.Fit(fit, units) : null;

    public Plot? PosteriorPlot(Units units) => Chosen is { Draws: { } draws } ? Plots.Posterior(draws, Chosen.Result, units, Spec.Wall.TargetUValue) : null;

    public Plot? DurationPlot(Units units)
    {
        var start = Chosen?.Estimation.From is { } asked && asked > Record.Start ? asked : Record.Start;
        DurationPoint[] method = [.. Chosen?.Layered?.ByDuration.Select(point => new DurationPoint(point.Hours, point.UValue)) ?? []];
        DurationPoint[] average = IsoAverage is { } iso
            ? [.. iso.Running.Select(point => new DurationPoint((point.Time - start).TotalHours, new(point.UValue, point.UValue, point.UValue)))]
            : [];
        return method.Length > 1 || average.Length > 1 ? Plots.ByDuration(method, average, units) : null;
    }

    public Plot? LayersPlot(Units units) => Chosen?.Layered is { Layers.Count: > 0 } layered ? Plots.Layers(layered.Layers, units) : null;

    public Plot? UncertaintyPlot() => Chosen?.Result.UncertaintyBudget is { Count: > 0 } budget ? Plots.Uncertainty(budget) : null;

    public Plot? MethodsPlot(Units units) => Results.Comparison.Methods is { Count: > 1 } methods
        ? Plots.Methods([.. methods.Select(method => new MethodRow(method.Method, method.RValue, method.Verdict, method.Scope))], units)
        : null;
}

/// <summary>One estimation that has succeeded, with its outputs.</summary>
/// <param name="Method">Null where this release no longer has the method.</param>
/// <param name="Layered">Null for another method.</param>
internal sealed record ChosenEstimation(
    EstimationView Estimation, MethodDescription? Method, EstimationResult Result, LayeredDetails? Layered, FittedSeries? Fit, PosteriorDraws? Draws);
