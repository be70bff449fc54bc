using Wallflux.Api.Auth;
using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Api.OpenApi;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Api.Reports;

internal static class ReportRoutes
{
    public static void MapReports(this IEndpointRouteBuilder v1) =>
        v1.MapGet("/campaigns/{id:guid}/report", GetAsync).WithTags("Estimations").Produces<string>(200, ReportWriter.Html, ReportWriter.Pdf).Describe(
            "getReport",
            "Download the report",
            "One self-contained HTML file, or a PDF with `Accept: application/pdf` or format=pdf. It needs an estimation that has succeeded.",
            400, 404, 409, 422);

    private static Task<IResult> GetAsync(Guid id, string? units, Guid? estimation, string? format, HttpContext context, ReportWriter writer, CancellationToken cancellation)
    {
        var (errors, system) = (new FieldErrors(), Units.Find(units));
        ReportFormat? form = format?.ToUpperInvariant() switch
        {
            null or "" => OutputCsv.Prefers(context, ReportWriter.Pdf, ReportWriter.Html) ? ReportFormat.Pdf : ReportFormat.Html,
            "HTML" => ReportFormat.Html,
            "PDF" => ReportFormat.Pdf,
            _ => null,
        };
        if (system is null)
            errors.Add(nameof(units), "must be si or us.");
        if (form is null)
            errors.Add(nameof(format), "must be html or pdf.");
        errors.ThrowIfAny();
        return writer.ReplyAsync(context.Response, context.User.TenantId(), id, estimation, system!, form!.Value, cancellation);
    }
}
