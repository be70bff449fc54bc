using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class ImportSpecTests(SharedService service)
{
    private const string Rows = "\n2025-01-10 00:00,24,17,5\n2025-01-10 00:10,25,17.1,5.1\n2025-01-10 00:20,26,17.2,5.2\n";

    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task Start_dates_elapsed_times_in_the_specs_zone()
    {
        const string file = "Time (s),q_in,T_si,T_se\n0,24,17,5\n600,25,17.1,5.1\n1200,26,17.2,5.2\n";
        var campaign = await api.GetAsync(await api.UploadAsync(file, """{ "estimate": false, "start": "2025-01-10T12:00", "timeZone": "Europe/Paris" }"""));

        (await api.TryUploadAsync(file, ApiClient.NoDefaults)).ExpectProblem(422, "startNeeded");
        Assert.Equal("2025-01-10T11:00:00+00:00", campaign.Text("start"));
    }

    [Fact]
    public async Task Sensitivity_turns_a_voltage_into_a_flux()
    {
        var campaign = await api.UploadAsync("time,plate (uV),T_si,T_se" + Rows, """{ "estimate": false, "channels": { "interiorHeatFlux": { "column": "plate (uV)", "sensitivity": 2 } } }""");

        Assert.Equal(12, (await api.GetAsync($"{campaign}/series")).Number("channels.0.values.0"), 1e-9);
    }

    [Fact]
    public async Task A_kept_fault_stays_as_logged()
    {
        var lines = ApiClient.Sample.Split('\n');
        var cells = lines[101].Split(',');
        lines[101] = string.Join(',', cells[0], "400", cells[2], cells[3]);
        async Task<JsonNode?> ReadingAsync(string spec) => (await api.GetAsync($"{await api.UploadAsync(string.Join('\n', lines), spec)}/series"))["channels"]![0]!["values"]![100];

        Assert.NotEqual(400, (double?)await ReadingAsync(ApiClient.NoDefaults));
        Assert.Equal(400, (double?)await ReadingAsync("""{ "estimate": false, "quality": { "keep": ["spikes"] } }"""));
    }

    [Theory]
    [InlineData("Time (CST)", "{}", true, "00")]
    [InlineData("Time IST", "{}", true, "00")]
    [InlineData("Time (CST)", """{ "timeZone": "America/Chicago" }""", false, "06")]
    [InlineData("Time (CST/CDT)", "{}", false, "06")]
    [InlineData("TEST TIME", "{}", false, "00")]
    public async Task An_unrecognised_zone_in_the_heading_warns(string heading, string spec, bool warns, string hour)
    {
        var preview = (await api.PostFilesAsync("/v1/imports/preview", spec, ("export.csv", $"{heading},q_in,T_si,T_se{Rows}"))).Expect(200).Json;

        Assert.Equal(warns, preview.Items("warnings").Any(warning => warning.Text("code") == "timeZoneUnrecognised"));
        Assert.Equal($"2025-01-10T{hour}:00:00+00:00", preview.Text("start"));
    }
}
