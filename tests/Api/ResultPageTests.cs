using System.Net;
using System.Text.RegularExpressions;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed partial class ResultPageTests(SharedService service)
{
    private const string Average = """{ "method": "iso-average" }""";

    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task The_headline_gives_the_average_in_either_system_of_units()
    {
        var campaign = await api.UploadAsync(Exports.Whole());
        await api.EstimateAsync(campaign, Average);
        using var visitor = await Visitor.SignInAsync(api);
        var u = 1 / (Exports.Resistance() + 0.17);

        Assert.Equal(u, HeadlineU(await visitor.GetAsync(Page(campaign)), "W/m²K"), 0.006);
        Assert.Equal(u * 0.17611, HeadlineU(await visitor.GetAsync($"{Page(campaign)}?units=us"), "Btu"), 0.006);
    }

    [Fact]
    public async Task Every_link_serves_a_reader_and_hides_from_another_tenant_and_markup_stays_text()
    {
        var (owner, _) = await api.NewTenantAsync();
        var created = await owner.PostFilesAsync("/v1/campaigns", """{ "name": "<kbd>Nörth</kbd>", "estimate": false }""", ("<kbd>.csv", ApiClient.Sample));
        var campaign = created.Expect(201).Location!;
        var (estimation, _) = await owner.EstimateAsync(campaign, """{ "method": "lumped", "options": { "masses": 1, "draws": 400 } }""");
        using var reader = await Visitor.SignInAsync(api.WithKey((await owner.PostAsync("/v1/keys", """{ "name": "reader", "readOnly": true }""")).Json.Text("key")));
        using var other = await Visitor.SignInAsync(api);

        var page = (await reader.GetAsync(Page(campaign))).Expect(200).Text;
        var links = Link().Matches(page).Select(match => WebUtility.HtmlDecode(match.Groups[1].Value)).Distinct().ToList();

        Assert.Contains("<h1><kbd>Nörth</kbd></h1>", WebUtility.HtmlDecode(page), StringComparison.Ordinal);
        Assert.DoesNotContain("action=\"/campaigns", page, StringComparison.Ordinal);
        Assert.Equal(6, links.Count(link => link.Contains("/download/", StringComparison.Ordinal)));
        foreach (var link in links.Append($"{Page(campaign)}/progress"))
        {
            var reply = (await reader.GetAsync(link)).Expect(200);
            Assert.False(reply.MediaType == "text/html" && reply.Text.Contains("<kbd>", StringComparison.Ordinal), link);
            (await other.GetAsync(link)).Expect(404);
        }

        Assert.Equal(await owner.GetCsvAsync($"{estimation}/draws"), (await reader.GetAsync(links.Single(link => link.Contains("/draws", StringComparison.Ordinal)))).Text);
        foreach (var change in (string[])["run", $"cancel?run={estimation[^36..]}", "append", "delete"])
        {
            (await reader.PostAsync($"{Page(campaign)}/{change}")).Expect(403);
            (await other.PostAsync($"{Page(campaign)}/{change}")).Expect(404);
        }

        (await other.GetAsync($"{Page(await api.UploadAsync())}/compare?before={campaign[^36..]}")).Expect(404);
    }

    [Fact]
    public async Task A_failure_says_what_to_measure_and_a_later_download_keeps_the_start_of_the_window()
    {
        var campaign = await api.UploadAsync(Exports.Whole(to: 20));
        await api.FinishedAsync(await api.StartAsync(campaign, """{ "method": "iso-average", "from": "2025-01-20T01:00" }"""));
        using var visitor = await Visitor.SignInAsync(api);
        Task<Reply> AppendAsync(string text) => visitor.PostAsync($"{Page(campaign)}/append", new MultipartFormDataContent { { new StringContent(text), "file", "later.csv" } });

        Assert.Contains("log for longer", (await visitor.GetAsync(Page(campaign))).Expect(200).Text, StringComparison.Ordinal);
        Assert.Contains("No rows of readings", (await AppendAsync("hello")).Expect(422).Text, StringComparison.Ordinal);
        Assert.Equal(Page(campaign), (await AppendAsync(Exports.Whole(from: 20))).Location);

        var reruns = (await api.FinishedAsync($"{campaign}/results")).Items("estimations").Skip(1).ToList();
        Assert.NotEmpty(reruns);
        Assert.All(reruns, run => Assert.Equal((2, "2025-01-20T01:00"), ((int)run.Number("dataVersion"), run.Text("from")?[..16])));
        Assert.Contains("Can I stop yet?", (await visitor.GetAsync($"{Page(campaign)}?within=5")).Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_shows_its_progress_without_script_and_can_be_cancelled_and_deleted()
    {
        var campaign = await api.UploadAsync();
        var estimation = await api.StartAsync(campaign, """{ "method": "layered", "options": { "draws": 100000 } }""");
        using var visitor = await Visitor.SignInAsync(api);

        Assert.Contains("<noscript><meta http-equiv=\"refresh\"", (await visitor.GetAsync(Page(campaign))).Text, StringComparison.Ordinal);
        (await visitor.PostAsync($"{Page(campaign)}/cancel?run={estimation[^36..]}")).Expect(302);
        Assert.Contains("The estimation was cancelled.", (await visitor.GetAsync(Page(campaign))).Text, StringComparison.Ordinal);
        (await visitor.GetAsync($"{Page(campaign)}/delete")).Expect(404);
        (await visitor.PostAsync($"{Page(campaign)}/delete")).Expect(302);
        (await api.SendAsync("GET", campaign)).Expect(404);
    }

    [Fact]
    public async Task Halving_the_flux_shows_as_a_gain_of_the_whole_resistance()
    {
        var before = await api.UploadAsync(Exports.Whole());
        var after = await api.UploadAsync(Exports.Write(0, Exports.Rows, [Exports.Inside, Exports.Outside, ("q_si", row => Exports.Flux.Value(row) / 2)]));
        using var visitor = await Visitor.SignInAsync(api);
        var address = $"{Page(after)}/compare?before={before[^36..]}";
        Assert.Contains("has no result yet", (await visitor.GetAsync(address)).Expect(200).Text, StringComparison.Ordinal);
        await Task.WhenAll(api.EstimateAsync(before, Average), api.EstimateAsync(after, Average));

        Assert.Equal(Exports.Resistance(), double.Parse(Gain().Match((await visitor.GetAsync(address)).Text).Groups[1].Value, null), 0.03);
    }

    private static string Page(string campaign) => campaign["/v1".Length..];

    private static double HeadlineU(Reply page, string unit) =>
        double.Parse(Regex.Match(WebUtility.HtmlDecode(page.Expect(200).Text), $"id=\"verdict\"[^<]*? ([0-9.]+) {unit}").Groups[1].Value, null);

    [GeneratedRegex("href=\"(/campaigns/[^\"]+)\"")]
    private static partial Regex Link();

    [GeneratedRegex(@"Gain in R-value</dt>\s*<dd><strong>([0-9.]+)")]
    private static partial Regex Gain();
}
