using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;
using Wallflux.Infrastructure.Importing;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class UploadTests(SharedService service)
{
    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task Multipart_raw_and_json_uploads_give_the_same_estimate()
    {
        var rows = ApiClient.Sample.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        var samples = rows.Skip(1).Select(row => new JsonObject(row.Select((cell, i) =>
            KeyValuePair.Create(rows[0][i], i == 0 ? cell : (JsonNode?)double.Parse(cell, CultureInfo.InvariantCulture)))));
        var json = new JsonObject { ["samples"] = new JsonArray([.. samples]), ["name"] = "wall" }.ToJsonString();
        Reply[] replies =
        [
            await api.TryUploadAsync(ApiClient.Sample, """{ "name": "wall" }"""),
            await api.PostAsync("""/v1/campaigns?spec={"name":"wall"}""", ApiClient.Sample, "application/x-www-form-urlencoded"),
            await api.PostAsync("/v1/campaigns", json),
            await api.TryUploadAsync(json, "{}"),
        ];

        var estimates = new HashSet<double>();
        foreach (var reply in replies)
        {
            Assert.Equal("wall", reply.Expect(201).Json.Text("name"));
            var average = (await api.FinishedAsync($"{reply.Location}/results")).Items("estimations").Single(run => run.Text("method") == "iso-average");
            estimates.Add(average.Number("result.rValue.estimate"));
        }

        Assert.Single(estimates);
    }

    [Fact]
    public async Task A_file_is_kept_byte_for_byte_until_its_campaign_is_deleted()
    {
        var file = $"\uFEFF{ApiClient.Sample.ReplaceLineEndings("\r\n")}";
        var campaign = await api.UploadAsync(file);
        var stored = $"SELECT content FROM uploads WHERE campaign_id = {Sql.IdIn(campaign)}";

        Assert.Equal(Encoding.UTF8.GetBytes(file), await Sql.RunAsync(service.Database, stored));
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(file))), (await api.GetAsync(campaign)).Text("files.0.sha256"));
        (await api.SendAsync("DELETE", campaign)).Expect(204);
        (await api.SendAsync("GET", campaign)).ExpectProblem(404, "campaignNotFound");
        Assert.Null(await Sql.RunAsync(service.Database, stored));
    }

    [Theory]
    [InlineData("""{ "wal": {} }""", "spec.wal")]
    [InlineData("""{ "wall": { "thickness": 360 } }""", "spec.wall.thickness")]
    [InlineData("""{ "wall": { "thickness": "0.3" } }""", "spec.wall.thickness")]
    [InlineData("""{ "wall": { "thickness": 1e999 } }""", "spec.wall.thickness")]
    [InlineData("""{ "wall": { "thickness": 0.3, "thickness": 0.4 } }""", "spec.wall.thickness")]
    [InlineData("""{ "wall": { "type": 2 } }""", "spec.wall.type")]
    [InlineData("""{ "wall": { "type": "solidMasonry, singleLeaf" } }""", "spec.wall.type")]
    [InlineData("""{ "wall": { "layers": [null] } }""", "spec.wall.layers[0]")]
    [InlineData("""{ "wall": { "layers": [{}, { "conductivity": 0 }] } }""", "spec.wall.layers[1].conductivity")]
    [InlineData("""{ "wall": { "layers": [{ "density": 1800 }] } }""", "spec.wall.layers[0].specificHeat")]
    [InlineData("""{ "protocol": { "kind": "heatedPatch" } }""", "spec.protocol.size")]
    [InlineData("""{ "protocol": { "heatingStart": "04/01/2025 17:00" } }""", "spec.protocol.heatingStart")]
    [InlineData("""{ "sensors": { "fluxGainUncertainty": 5 } }""", "spec.sensors.fluxGainUncertainty")]
    [InlineData("""{ "channels": { "flux": { "column": "Q" } } }""", "spec.channels.flux")]
    [InlineData("""{ "channels": { "interiorHeatFlux": {} } }""", "spec.channels.interiorHeatFlux.column")]
    [InlineData("""{ "timeZone": "Paris" }""", "spec.timeZone")]
    [InlineData("""{ "name": "a\u0000b" }""", "spec.name")]
    [InlineData("""{ "name": "a\ud800b" }""", "spec.name")]
    [InlineData("""{ "\ud800": 1 }""", "spec")]
    [InlineData("[]", "spec")]
    public async Task A_bad_spec_is_refused_by_field_and_stores_nothing(string spec, string field)
    {
        var before = await Sql.RowsAsync(service.Database);
        var reply = await api.TryUploadAsync(ApiClient.Sample, spec);

        reply.ExpectProblem(422, "invalidRequest", field);
        Assert.Equal([field], reply.Json["errors"]!.AsObject().Select(error => error.Key));
        Assert.Equal(before, await Sql.RowsAsync(service.Database));
    }

    [Fact]
    public async Task A_bad_body_is_refused_and_stores_nothing()
    {
        var before = await Sql.RowsAsync(service.Database);
        var cutShort = new StringContent("--x\r\nContent-Disposition: form-data; name=file\r\n\r\ntime", new System.Net.Http.Headers.MediaTypeHeaderValue("multipart/form-data") { Parameters = { new("boundary", "x") } });

        (await api.PostAsync("/v1/campaigns", "")).ExpectProblem(422, "missingFile");
        (await api.PostAsync("/v1/campaigns", "{ \"samples\": [\n{,")).ExpectProblem(400, "malformedJson", "line 2");
        (await api.PostAsync("/v1/campaigns", """{ "nmae": "x", "samples": [] }""")).ExpectProblem(422, "invalidRequest", "spec.nmae");
        (await api.TryUploadAsync(ApiClient.Sample, "{name: x}")).ExpectProblem(400, "malformedJson");
        (await api.SendAsync("POST", "/v1/campaigns", cutShort)).ExpectProblem(400, "malformedMultipart");
        (await api.SendAsync("POST", "/v1/campaigns", new MultipartFormDataContent { { new StringContent("{}"), "specs" } })).ExpectProblem(422, "unknownPart", "specs");
        (await api.SendAsync("POST", "/v1/campaigns", new ByteArrayContent(new byte[ImportLimits.MaxUploadBytes + 1]))).ExpectProblem(413, "requestTooLarge");
        var noColumn = await api.TryUploadAsync(ApiClient.Sample, """{ "channels": { "interiorHeatFlux": { "column": "Q9" } } }""");
        Assert.Contains("Q9", noColumn.Expect(422).Json.Text("detail"), StringComparison.Ordinal);
        Assert.Equal(before, await Sql.RowsAsync(service.Database));
    }

    [Fact]
    public async Task Odd_text_in_names_stays_text()
    {
        const string name = "Façade nord 🧱 <b>'; DROP TABLE campaigns; --";
        var file = new ByteArrayContent(Encoding.UTF8.GetBytes(ApiClient.Sample));
        file.Headers.TryAddWithoutValidation("Content-Disposition", "form-data; name=file; filename*=utf-8''..%2Fa%00b.csv");

        var reply = await api.SendAsync("POST", "/v1/campaigns", new MultipartFormDataContent { file, { new StringContent($$"""{ "name": "{{name}}", "estimate": false }"""), "spec" } });

        Assert.Equal((name, "a b.csv"), (reply.Expect(201).Json.Text("name"), reply.Json.Text("files.0.name")));
    }

    [Fact]
    public async Task Nothing_is_stored_when_the_job_cannot_be_queued()
    {
        var before = await Sql.RowsAsync(service.Database);
        await Sql.RunAsync(service.Database, "ALTER TABLE hangfire.jobqueue ADD CONSTRAINT closed CHECK (false) NOT VALID");
        var reply = await api.TryUploadAsync(ApiClient.Sample, "{}");
        await Sql.RunAsync(service.Database, "ALTER TABLE hangfire.jobqueue DROP CONSTRAINT closed");

        reply.ExpectProblem(500, "internalError");
        Assert.Equal(before, await Sql.RowsAsync(service.Database));
    }

    [Fact]
    public async Task Pages_list_every_campaign_once_newest_first()
    {
        var (tenant, _) = await api.NewTenantAsync();
        string[] uploaded = [await tenant.UploadAsync(), await tenant.UploadAsync(), await tenant.UploadAsync()];
        List<string> listed = [];
        for (var cursor = ""; cursor is not null;)
        {
            var page = await tenant.GetAsync($"/v1/campaigns?limit=2&cursor={cursor}");
            listed.AddRange(page.Items("items").Select(item => $"/v1/campaigns/{item.Text("id")}"));
            cursor = page.Text("nextCursor");
        }

        Assert.Equal(uploaded.Reverse(), listed);
    }
}
