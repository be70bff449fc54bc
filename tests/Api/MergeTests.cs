using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;
using static Wallflux.Api.Tests.Harness.Exports;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class MergeTests(SharedService service)
{
    private const string Campaigns = "/v1/campaigns", Preview = "/v1/imports/preview";

    private readonly ApiClient api = service.Api;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_record_split_over_loggers_and_downloads_gives_the_same_resistance(int seed)
    {
        var random = new Random(seed);
        var (files, clocks) = (new List<(string, string)>(), new JsonArray());
        foreach (var (index, logger) in new[] { Flux, Inside, Outside }.GroupBy(_ => random.Next(3)).Index())
        {
            var (zone, ahead, split) = (random.Next(3), random.Next(-900, 900), index == 0 ? 1 : random.GetItems([1, 2, 5], 1)[0]);
            int[] cuts = [0, .. Enumerable.Range(1, 10).Where(_ => random.Next(4) == 0).Select(cut => (50 * cut) + random.Next(20)), Rows];
            foreach (var (from, to) in cuts.Zip(cuts.Skip(1)))
            {
                var (name, columns) = ($"{index}-{from}.csv", logger.OrderBy(_ => random.Next()).ToArray());
                files.Add((name, Write(Math.Max(0, from - (random.Next(2) * random.Next(80))), to, columns, (3600 * zone) + ahead, split, ",;\t"[random.Next(3)])));
                clocks.Add(new JsonObject { ["file"] = name, ["timeZone"] = $"+0{zone}:00", ["clockOffsetSeconds"] = -ahead });
            }
        }

        var reply = await api.PostFilesAsync(Campaigns, $$"""{ "estimate": false, "files": {{clocks.ToJsonString()}} }""", files.OrderBy(_ => random.Next()));

        Assert.Equal((Rows, StepSeconds), (reply.Expect(201).Json.Number("rows"), reply.Json.Number("stepSeconds")));
        Assert.Equal(Resistance(), await api.AverageResistanceAsync(reply.Location!), 9);
    }

    [Fact]
    public async Task Loggers_that_share_a_heading_are_told_apart_by_file()
    {
        (string, string)[] files =
            [("plate.csv", Write(0, Rows, [Flux])), ("in.csv", Write(0, Rows, [("Temp", Inside.Value)])), ("out.csv", Write(0, Rows, [("Temp", Outside.Value)]))];

        var asked = await api.PostFilesAsync(Campaigns, ApiClient.NoDefaults, files);
        var vague = await api.PostFilesAsync(Campaigns, """{ "channels": { "interiorSurfaceTemperature": { "column": "Temp" } } }""", files);
        asked.ExpectProblem(422, "channelsNeeded", "out.csv");
        vague.ExpectProblem(422, "ambiguousColumn", "channels.interiorSurfaceTemperature.file");
        var reply = await api.PostFilesAsync(Campaigns, $$"""{ "estimate": false, "channels": {{asked.Json["channels"]!.ToJsonString()}} }""", files);

        Assert.Equal(Resistance(), await api.AverageResistanceAsync(reply.Expect(201).Location!), 9);
    }

    [Fact]
    public async Task Conflicts_and_a_short_overlap_are_warned_of_and_errors_name_the_file()
    {
        var glitch = Write(299, Rows, [Inside, Outside, ("q_si", row => row == 299 ? 31 : Flux.Value(row))]);
        var conflict = await api.PostFilesAsync(Preview, "{}", ("a.csv", Whole(0, 300)), ("b.csv", glitch));
        var apart = await api.PostFilesAsync(Preview, "{}", ("a.csv", Write(0, 300, [Flux])), ("b.csv", Write(280, Rows, [Inside, Outside])));

        Assert.Contains("conflictingRows", conflict.Expect(200).WarningCodes());
        Assert.Contains("littleOverlap", apart.Expect(200).WarningCodes());
        (await api.PostFilesAsync(Campaigns, "{}", ("a.csv", Whole()), ("notes.txt", "North wall\n"))).ExpectProblem(422, "noReadings", "notes.txt");
        (await api.PostFilesAsync(Campaigns, """{ "files": [{ "file": "c.csv" }] }""", ("a.csv", Whole()))).ExpectProblem(422, "unknownFile", "a.csv");
        (await api.PostFilesAsync(Campaigns, """{ "files": [{ "file": "1", "clockOffsetSeconds": 1e30, "channels": { "interiorHeatFlux": {} } }] }""", ("a.csv", Whole())))
            .ExpectProblem(422, "invalidRequest", "spec.files[0].channels.interiorHeatFlux.column");
    }

    [Fact]
    public async Task A_preview_needs_no_roles_and_stores_nothing()
    {
        var before = (await api.GetAsync($"{Campaigns}?limit=1")).ToJsonString();
        var file = Write(0, Rows, [("CH1 (mV)", row => row == 5 ? 7999 : row), ("CH2", Inside.Value), ("CH3", Outside.Value)]);

        var reply = (await api.PostAsync($"{Preview}?points=96", file, "text/csv")).Expect(200);

        var preview = reply.Json;
        Assert.Equal((Rows, StepSeconds, "2025-01-23T23:50:00+00:00"), (preview.Number("rows"), preview.Number("stepSeconds"), preview.Text("end")));
        Assert.Equal(("mV", 0, Rows - 1, 1), (preview.Text("columns.0.unit"), preview.Number("columns.0.min"), preview.Number("columns.0.max"), preview.Number("columns.0.missing")));
        Assert.Contains("channelsNeeded", reply.WarningCodes());
        Assert.Equal(3, preview["channels"]!.AsObject().Count);
        Assert.Equal((96, 8.5), (preview.Items("series.values.0").Count(), preview.Number("series.values.0.1")));
        Assert.Equal(before, (await api.GetAsync($"{Campaigns}?limit=1")).ToJsonString());
        (await api.PostAsync($"{Preview}?points=0", file, "text/csv")).ExpectProblem(422, "invalidRequest", "points");
    }
}
