using System.Net;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class ReportTests(SharedService service)
{
    private const string Average = """{ "method": "iso-average", "seed": 4711, "options": { "wholeDays": false } }""";

    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task A_report_gives_the_result_and_how_to_reproduce_it_and_keeps_names_as_text()
    {
        var campaign = await api.UploadAsync(Exports.Whole(), """{ "estimate": false, "name": "<i>North</i>", "site": { "client": "Zoë & <Co>" } }""");
        await api.EstimateAsync(campaign, Average);
        var reply = (await api.SendAsync("GET", $"{campaign}/report")).Expect(200);
        var (uValue, hash) = (1 / (Exports.Resistance() + 0.17), (await api.GetAsync(campaign)).Text("files.0.sha256")!);

        Assert.Equal("text/html", reply.MediaType);
        Assert.All(
            ["<i>North</i>", "Zoë & <Co>", $"{uValue:0.00} W/m²K", hash, "<td>4711</td>", "Change in R over the last 24 h", "<svg"],
            expected => Assert.Contains(expected, WebUtility.HtmlDecode(reply.Text), StringComparison.Ordinal));
        Assert.DoesNotMatch("<i>|<Co>|<script|https?:|Simulated", reply.Text);
        Assert.Contains($"{uValue / 5.678263:0.00}", await HtmlAsync($"{campaign}/report?units=us"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Each_estimation_of_the_sample_has_a_report_in_both_forms_that_says_it_is_simulated()
    {
        var campaign = await api.UploadAsync();
        foreach (var method in new[] { "layered", "iso-average", "iso-dynamic" })
        {
            var (estimation, _) = await api.EstimateAsync(campaign, $$"""{ "method": "{{method}}" }""");
            var report = $"{campaign}/report?estimation={Path.GetFileName(estimation)}";
            var html = await HtmlAsync(report);

            Assert.Contains($"<td>{method}, version", html, StringComparison.Ordinal);
            Assert.Contains("Simulated data", html, StringComparison.Ordinal);
            Assert.Equal(method == "layered", html.Contains("The wall's layers", StringComparison.Ordinal));
            Assert.StartsWith("%PDF-", (await api.SendAsync("GET", report, accept: "application/pdf")).Expect(200).Text, StringComparison.Ordinal);
        }

        Assert.Equal("application/pdf", (await api.SendAsync("GET", $"{campaign}/report?format=pdf", accept: "text/html")).MediaType);
    }

    [Fact]
    public async Task A_report_on_older_data_says_so()
    {
        var campaign = await api.UploadAsync(Exports.Whole(to: 300));
        await api.EstimateAsync(campaign, Average);
        (await api.PostFilesAsync($"{campaign}/measurements", "{}", ("later.csv", Exports.Whole(from: 300)))).Expect(201);
        var html = await HtmlAsync($"{campaign}/report");

        Assert.Contains("Readings were added after", html, StringComparison.Ordinal);
        Assert.DoesNotContain("later.csv", html, StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_cannot_be_reported_is_refused_by_name()
    {
        var report = $"{await api.UploadAsync()}/report";

        (await api.SendAsync("GET", report)).ExpectProblem(409, "noResult");
        (await api.SendAsync("GET", $"{report}?estimation={Guid.NewGuid()}")).ExpectProblem(404, "estimationNotFound");
        (await api.SendAsync("GET", $"{report}?units=metric")).ExpectProblem(422, "invalidRequest", "si or us");
        (await api.SendAsync("GET", $"{report}?format=docx")).ExpectProblem(422, "invalidRequest", "html or pdf");
        (await api.TryUploadAsync(ApiClient.Sample, $$"""{ "site": { "notes": "{{new string('x', 2001)}}" } }""")).ExpectProblem(422, "invalidRequest", "site.notes");
    }

    private async Task<string> HtmlAsync(string path) => WebUtility.HtmlDecode((await api.SendAsync("GET", path)).Expect(200).Text);
}
