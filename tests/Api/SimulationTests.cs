using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class SimulationTests(SharedService service)
{
    private const string Wall = """ "wall": { "layers": [ { "thickness": 0.015, "conductivity": 0.5, "density": 1200, "specificHeat": 1000 }, { "thickness": 0.2, "conductivity": 0.5, "volumetricHeatCapacity": 1.4e6 } ] }""";

    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task A_wall_alone_gives_a_document_whose_upload_finds_the_truth()
    {
        var document = (await SimulateAsync("")).Expect(200);
        var upload = (await api.PostAsync("""/v1/campaigns?spec={"estimate":false}""", document.Text)).Expect(201);
        var (_, result) = await api.EstimateAsync(upload.Location!, """{ "method": "layered" }""");

        Assert.Equal(("Wall (simulated)", true, 1008), (upload.Json.Text("name"), (bool)upload.Json["spec"]!["simulated"]!, upload.Json.Number("rows")));
        Assert.Empty(upload.Json.Items("warnings"));
        Assert.Equal(0.43, upload.Json.Number("spec.truth.rValue"), 1e-12);
        Assert.Equal(0.43, result.Number("rValue.estimate"), 0.01);
        Assert.Equal(document.Text, (await SimulateAsync("")).Text);
        Assert.NotEqual(document.Text, (await SimulateAsync(""" "seed": 2, """)).Text);
    }

    [Theory]
    [InlineData("heatedPatch")]
    [InlineData("heatedRoom")]
    public async Task A_heated_test_uploads_with_all_nine_roles_as_json_and_csv(string kind)
    {
        var request = $$"""
            "protocol": { "kind": "{{kind}}" }, "sensors": { "fluxGainUncertainty": 0.05, "temperatureOffsetUncertainty": 0.1 },
            "channels": ["interiorHeatFlux", "exteriorHeatFlux", "interiorSurfaceTemperature", "exteriorSurfaceTemperature", "interiorAirTemperature",
              "exteriorAirTemperature", "interfaceTemperature", "solarIrradiance", "appliedHeatFlux"],
            """;
        var json = (await api.PostAsync("""/v1/campaigns?spec={"estimate":false}""", (await SimulateAsync(request)).Expect(200).Text)).Expect(201);
        var csv = await api.UploadAsync((await SimulateAsync(request, "text/csv")).Expect(200).Text, $$"""{ "estimate": false, "protocol": {{json.Json["spec"]!["protocol"]}} }""");

        Assert.Equal(9, json.Json.Items("columns").Count(column => column.Text("role") is not null));
        Assert.Equal(await api.GetCsvAsync($"{json.Location}/series"), await api.GetCsvAsync($"{csv}/series"));
    }

    [Fact]
    public async Task Given_weather_is_joined_by_straight_lines_and_averaged()
    {
        var reply = await SimulateAsync("""
            "hours": 2, "channels": ["exteriorAirTemperature", "solarIrradiance"], "sensors": { "temperatureNoise": 0 },
            "weather": { "series": { "hoursBefore": 1, "exteriorAirTemperature": [9, 0, 6, 6], "directNormal": [0, 0, 0, 0], "diffuseHorizontal": [80, 80, 80, 80] } },
            """);

        Assert.Equal((0.5, 40.0), (reply.Expect(200).Json.Number("samples.exteriorAirTemperature.0"), reply.Json.Number("samples.solarIrradiance.0")));
    }

    [Theory]
    [InlineData(""" "hours": 8000, "stepSeconds": 5, """, "rows")]
    [InlineData(""" "stepSeconds": 0, """, "stepSeconds is 0")]
    [InlineData(""" "daysBefore": 1e9, """, "daysBefore")]
    [InlineData(""" "start": "soon", """, "start")]
    [InlineData(""" "channels": [], """, "channels")]
    [InlineData(""" "interfaceAfterLayer": 2, """, "interfaceAfterLayer")]
    [InlineData(""" "heating": { "flux": 300 }, """, "heatedPatch")]
    [InlineData(""" "start": "2025-01-02T00:00Z", "protocol": { "kind": "heatedRoom", "heatingStart": "2025-01-01T00:00Z" }, """, "outside the record")]
    [InlineData(""" "weather": { "series": { "exteriorAirTemperature": [1, 2] } }, """, "needs 169")]
    [InlineData(""" "weather": { "series": { "stepSeconds": 0 } }, """, "weather.series.stepSeconds")]
    public async Task A_fault_is_named(string fields, string inDetail) => (await SimulateAsync(fields)).ExpectProblem(422, "invalidRequest", inDetail);

    [Theory]
    [InlineData("", "is needed")]
    [InlineData("""{ "thickness": 0.2 }""", "conductivity")]
    [InlineData("""{ "thickness": 3, "conductivity": 0.1, "volumetricHeatCapacity": 2e6 }""", "days to respond")]
    public async Task A_wall_that_cannot_be_simulated_is_refused(string layer, string inDetail) =>
        (await api.PostAsync("/v1/simulations", $$"""{ "wall": { "layers": [{{layer}}] } }""")).ExpectProblem(422, "invalidRequest", inDetail);

    private Task<Reply> SimulateAsync(string fields, string? accept = null) => api.SendAsync("POST", "/v1/simulations", new StringContent($"{{ {fields} {Wall} }}"), accept);
}
