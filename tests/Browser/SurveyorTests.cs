using System.Globalization;
using Wallflux.Api.Tests.Harness;
using Wallflux.Domain.Simulation;
using Wallflux.Tests.Support;

namespace Wallflux.Browser.Tests;

public sealed class SurveyorTests(Site site) : IClassFixture<Site>
{
    private static readonly string Readings = ApiClient.Sample[ApiClient.Sample.IndexOf('\n', StringComparison.Ordinal)..];

    [Fact]
    public async Task A_surveyor_signs_in_corrects_a_column_and_leaves_with_a_report()
    {
        await using var tab = await site.OpenAsync();
        await tab.SignInAsync("/upload");

        // The thermometers were plugged into each other's sockets.
        await tab.ChooseFileAsync("north.csv", $"time,Heat flux,Outside surface temperature,Inside surface temperature{Readings}");
        await tab.Page.WaitForSelectorAsync("#read svg polyline");
        await tab.AnswerAsync("#role-1", "interiorSurfaceTemperature");
        Assert.Equal("exteriorSurfaceTemperature", await tab.ReadAsync("#role-2", "value"));
        await tab.Page.ClickAsync("#about summary");
        await tab.Page.TypeAsync("[name=name]", "Façade <b>nord</b>");
        await tab.Page.TypeAsync("[name='site.address']", "Rear extension");
        await tab.Page.TypeAsync("[name='wall.thickness']", "345");
        var from = DateTimeOffset.Parse($"{await tab.ReadAsync("#from", "value")}Z", CultureInfo.InvariantCulture).AddHours(2);
        await tab.FillAsync("#from", $"{from:yyyy-MM-ddTHH:mm}");
        await tab.CheckFitsAsync("upload");
        await tab.FollowAsync("#go");

        await tab.Page.WaitForSelectorAsync("progress", new() { Visible = true });
        await tab.CheckFitsAsync("progress");
        await using var worker = site.StartWorker();
        await tab.Page.WaitForFunctionAsync("() => !!document.querySelector('#verdict') && !document.querySelector('progress')");
        var results = await site.Api.FinishedAsync($"{tab.Campaign}/results");
        Assert.InRange(results.Number("summary.uValue.estimate") / SampleCampaign.TrueUValue, 0.9, 1.1);
        Assert.Equal(from, (DateTimeOffset)results.Items("estimations").First()["from"]!);
        Assert.Equal(0.345, (await site.Api.GetAsync(tab.Campaign)).Number("spec.wall.thickness"));
        Assert.Contains("U-value", await tab.ReadAsync("#verdict"), StringComparison.Ordinal);
        await tab.CheckFitsAsync("result");

        await tab.GoAsync(await tab.ReadAsync("#report-link", "href"));
        var report = await tab.ReadAsync("body");
        Assert.Contains("Façade <b>nord</b>", report, StringComparison.Ordinal);
        Assert.Contains("Rear extension", report, StringComparison.Ordinal);

        await tab.GoAsync("/campaigns?q=nord");
        Assert.Matches(@"(?s)Façade <b>nord</b>.*1\.\d+ \(1\.\d+ to 1\.\d+\)", await tab.ReadAsync("#campaigns"));
        await tab.GoAsync("/");
        await tab.CheckFitsAsync("campaigns");
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task The_sample_needs_no_file()
    {
        await using var tab = await site.OpenAsync();
        await tab.GoAsync("/");
        await tab.CheckFitsAsync("sign-in");
        await tab.SignInAsync("/");
        await tab.FollowAsync("#sample");

        Assert.Contains(SampleCampaign.Name, await tab.ReadAsync("h1"), StringComparison.Ordinal);
        await tab.FollowAsync("#sign-out");
        Assert.Equal("Sign in", await tab.ReadAsync("h1"));
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task A_bad_file_shows_the_importers_message()
    {
        const string file = "%PDF-1.7\nA report, not an export.";
        await using var tab = await site.OpenAsync();
        await tab.SignInAsync("/upload");
        await tab.ChooseFileAsync("export.csv", file);

        var refusal = (await site.Api.TryUploadAsync(file, "{}")).Expect(422).Json.Text("detail")!;
        Assert.Contains(refusal, await tab.ReadAsync("#preview [role=alert]"), StringComparison.Ordinal);
        Assert.True(await (await tab.Page.QuerySelectorAsync("#go")).IsHiddenAsync());
        await tab.CheckFitsAsync("bad-file");
        Assert.Empty(tab.Errors);
    }

    [Theory]
    [InlineData("03/04/2025 ", "[name=dateOrder]", "mdy", "2025-03-04T10:00")]
    [InlineData("", "[name=start]", "2025-02-01T10:00", "2025-02-01T10:00")]
    public async Task The_page_asks_for_what_the_file_leaves_open(string date, string question, string answer, string start)
    {
        await using var tab = await site.OpenAsync();
        await tab.SignInAsync("/upload");
        var rows = Enumerable.Range(0, 50).Select(minute => $"{date}10:{minute:00}:00,1.{minute % 7},20.{minute % 5},5.{minute % 3}\n");
        await tab.ChooseFileAsync("export.csv", $"time,Heat flux (mV),Inside surface (C),Outside surface (C)\n{string.Concat(rows)}");

        await tab.AnswerAsync(question, answer);
        await tab.CheckFitsAsync("questions");
        await tab.AnswerAsync("#sensitivity-0", "50");
        await tab.FollowAsync("#go");

        var series = await site.Api.GetAsync($"{tab.Campaign}/series");
        Assert.StartsWith(start, series.Text("start"), StringComparison.Ordinal);
        Assert.Equal(20, series.Number("channels.0.values.0"), 6);
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task Proposed_roles_are_used_as_shown()
    {
        await using var tab = await site.OpenAsync();
        await tab.SignInAsync("/upload");
        await tab.ChooseFileAsync("export.csv", $"time,Ch1,Ch2,Ch3{Readings}");
        await tab.CheckFitsAsync("proposal");
        var shown = await Task.WhenAll(Enumerable.Range(0, 3).Select(row => tab.ReadAsync($"#role-{row}", "value")));
        await tab.FollowAsync("#go");

        Assert.Equal(shown, (await site.Api.GetAsync(tab.Campaign)).Items("columns").Select(column => column.Text("role")));
    }

    [Theory]
    [InlineData("ucl-owall", "DataOWall.csv")]
    [InlineData("greenteg", "1.csv")]
    public async Task A_recognised_file_needs_no_typing(string folder, string name)
    {
        var text = await File.ReadAllTextAsync(SharedFiles.PathOf($"real/{folder}/{name}"), TestContext.Current.CancellationToken);
        await using var tab = await site.OpenAsync();
        await tab.SignInAsync("/upload");
        await tab.ChooseFileAsync(name, text);
        await tab.CheckFitsAsync(folder);
        await tab.FollowAsync("#go");

        Assert.Equal(name, (await site.Api.GetAsync(tab.Campaign)).Text("name"));
        Assert.Empty(tab.Errors);
    }
}
