using System.Text;
using Wallflux.Api.Errors;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Api.Reports;

internal enum ReportFormat
{
    Html,
    Pdf,
}

/// <summary>Answers a request, from the API or from a page, with a campaign's report.</summary>
internal sealed class ReportWriter(FindingsLoader loader, TimeProvider clock)
{
    public const string Html = "text/html", Pdf = "application/pdf";

    /// <summary>Also sets the reply's content security policy, replacing any other, since the HTML carries its own style sheet.</summary>
    /// <param name="estimationId">Null for the campaign's summary.</param>
    public async Task<IResult> ReplyAsync(HttpResponse response, Guid tenantId, Guid campaignId, Guid? estimationId, Units units, ReportFormat format, CancellationToken cancellation)
    {
        var findings = await loader.LoadAsync(tenantId, campaignId, estimationId, cancellation);
        var chosen = findings.Chosen ?? throw new ProblemException(
            409,
            "noResult",
            $"{(estimationId is null ? "No estimation of this campaign has" : "That estimation has not")} succeeded, so there is nothing to report. " +
            "Wait for one that is running, or start one; the campaign's results say why any has failed.");
        var report = new ReportContent(findings, chosen, units).Describe(clock.GetUtcNow());
        response.Headers.XContentTypeOptions = "nosniff";
        if (format == ReportFormat.Pdf)
            return TypedResults.File(report.ToPdf(letter: units == Units.Us), Pdf, $"report-{campaignId}.pdf");
        response.Headers.ContentSecurityPolicy = $"{HtmlReport.ContentSecurityPolicy}; frame-ancestors 'none'";
        return TypedResults.Text(report.ToHtml(), Html, Encoding.UTF8);
    }
}
