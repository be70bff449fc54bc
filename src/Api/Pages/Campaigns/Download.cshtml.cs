using Microsoft.AspNetCore.Mvc;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Estimations;
using Wallflux.Api.Reports;

namespace Wallflux.Api.Pages.Campaigns;

/// <summary>The API's downloads, for a browser that has the cookie and no key.</summary>
internal sealed class DownloadModel(CampaignCatalog campaigns, EstimationCatalog estimations, ReportWriter reports) : CampaignModel
{
    public async Task<IActionResult> OnGetReportAsync(CancellationToken cancellation) =>
        await SendAsync(await reports.ReplyAsync(Response, Tenant, Id, Estimation, Units, ReportFormat.Html, cancellation));

    public async Task<IActionResult> OnGetPdfAsync(CancellationToken cancellation) =>
        await SendAsync(await reports.ReplyAsync(Response, Tenant, Id, Estimation, Units, ReportFormat.Pdf, cancellation));

    public async Task<IActionResult> OnGetDrawsAsync(Guid estimation, CancellationToken cancellation) =>
        await CsvAsync(OutputCsv.Of(await estimations.DrawsAsync(Tenant, Id, estimation, cancellation)), $"draws-{estimation}.csv");

    public async Task<IActionResult> OnGetFitAsync(Guid estimation, CancellationToken cancellation) =>
        await CsvAsync(OutputCsv.Of(await estimations.FitAsync(Tenant, Id, estimation, cancellation)), $"fit-{estimation}.csv");

    public async Task<IActionResult> OnGetSeriesAsync(CancellationToken cancellation)
    {
        var (version, record) = await campaigns.RecordAsync(Tenant, Id, null, cancellation);
        return await CsvAsync(OutputCsv.Of(SeriesView.Of(version, record)), $"series-{Id}.csv");
    }

    public async Task<IActionResult> OnGetFileAsync(Guid file, CancellationToken cancellation)
    {
        var found = await campaigns.FileAsync(Tenant, Id, file, cancellation);
        return File(found.Content, "application/octet-stream", found.Name);
    }

    private Task<IActionResult> CsvAsync(CsvTable table, string fileName) => SendAsync(table.AsDownload(fileName));

    private async Task<IActionResult> SendAsync(IResult reply)
    {
        await reply.ExecuteAsync(HttpContext);
        return new EmptyResult();
    }
}
