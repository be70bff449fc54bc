using Wallflux.Api.Tests.Harness;
using Wallflux.Api.Tests.Integration;

namespace Wallflux.Api.Tests.Fixtures;

/// <summary>Fills a database, through the API, with one of everything that is stored. All its data are simulated.</summary>
internal static class Population
{
    private const string Key = ServiceProcess.Key, Average = """{ "method": "iso-average", "options": { "wholeDays": false } }""";
    private const int Rows = 144;

    private const string Wall = """
        { "name": "Brick wall (simulated)", "hours": 96, "stepSeconds": 3600,
          "wall": { "layers": [ { "thickness": 0.2, "conductivity": 0.75, "volumetricHeatCapacity": 1400000 } ] } }
        """;

    public static async Task<Expectations> CreateAsync(string database)
    {
        await using var front = ServiceProcess.On(database, "--Wallflux:Role=api");
        var api = await front.ConnectAsync();
        var paths = await RunCampaignsAsync(api, database);
        var readOnly = (await api.PostAsync("/v1/keys", """{ "name": "Reporting", "readOnly": true }""")).Expect(201).Json;
        var revoked = (await api.PostAsync("/v1/keys", """{ "name": "Revoked" }""")).Expect(201).Json;
        (await api.SendAsync("DELETE", $"/v1/keys/{revoked.Text("id")}")).Expect(204);

        // Another tenant's, so that finishing it sends nothing to the webhook, whose listener will be gone.
        var tenant = (await api.Admin.PostAsync("/v1/admin/tenants", """{ "name": "Second", "limits": { "maxUnfinishedEstimations": 9 } }""")).Expect(201);
        var otherKey = tenant.Json.Text("key")!;
        var other = await api.WithKey(otherKey).UploadAsync(Exports.Whole(0, Rows));
        var queued = await api.WithKey(otherKey).StartAsync(other, Average);

        (string Key, string Path)[] reads =
        [
            .. paths.Select(path => (Key, path)), (Key, "/v1/keys"), (Key, "/v1/webhooks"), (Key, "/v1/campaigns?tag=brick"), (Key, other), (otherKey, other),
            (readOnly.Text("key")!, "/v1/campaigns"), (revoked.Text("key")!, "/v1/campaigns"), (ServiceProcess.AdminKey, tenant.Location!),
        ];
        return new(await Task.WhenAll(reads.Select(read => Reading.TakeAsync(api, read.Key, read.Path))), otherKey, queued, Exports.Resistance(Rows));
    }

    /// <summary>Returns the paths of all that the campaigns hold.</summary>
    private static async Task<List<string>> RunCampaignsAsync(ApiClient api, string database)
    {
        await using var listener = await Receiver.StartAsync();
        await using var worker = ServiceProcess.On(database, "--Wallflux:Role=worker", "--Wallflux:Webhooks:AllowedNetworks=127.0.0.1/32");
        var webhook = (await api.PostAsync("/v1/webhooks", $$"""{ "url": "{{listener.Url}}/events" }""")).Expect(201).Json.Text("id");
        var simulated = (await api.PostAsync("/v1/simulations", Wall)).Expect(200).Text;
        var brick = await api.UploadAsync(simulated, """{ "estimate": false, "externalReference": "job-1", "tags": ["brick"] }""");
        var (sampled, _) = await api.EstimateAsync(brick, """{ "method": "lumped", "seed": 7, "options": { "masses": 1, "inference": "mcmc", "draws": 200 } }""");
        await api.FinishedAsync(await api.StartAsync(brick, """{ "method": "adjoint" }"""));
        var appended = await api.UploadAsync(Exports.Whole(0, Rows / 2));
        (await api.PostFilesAsync($"{appended}/measurements", "{}", ("later.csv", Exports.Whole(Rows / 2, Rows)))).Expect(201);
        await api.EstimateAsync(appended, Average);
        await Eventually.GetAsync(
            () => api.GetAsync($"/v1/webhooks/{webhook}/deliveries"), log => log.Items("items").Count(delivery => delivery.Text("state") == "delivered") == 3);

        List<string> paths = [$"{sampled}/draws", $"{sampled}/fit", $"{appended}/series?dataVersion=1"];
        foreach (var campaign in new[] { brick, appended })
            paths.AddRange([campaign, $"{campaign}/results", $"{campaign}/series", .. (await api.GetAsync(campaign)).Items("files").Select(file => $"{campaign}/files/{file.Text("id")}")]);
        return paths;
    }
}
