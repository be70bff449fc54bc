using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests.Integration;

[Collection<OnSharedService>]
public sealed class IdempotencyTests(SharedService service)
{
    private const string Average = """{ "method": "iso-average" }""";

    private readonly ApiClient keyed = service.Api.WithHeader("Idempotency-Key", Guid.NewGuid().ToString());
    private readonly string reference = Guid.NewGuid().ToString();

    [Fact]
    public async Task Uploads_that_race_store_one_campaign_and_all_get_its_reply()
    {
        var replies = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => UploadAsync()));

        Assert.Single(replies.Select(reply => (reply.Expect(201).Text, reply.Location, reply.MediaType)).Distinct());
        Assert.Equal(5, replies.Count(reply => reply.Headers.ContainsKey("Idempotent-Replayed")));
        Assert.Equal(1, await StoredAsync());
        (await UploadAsync(Exports.Whole(to: 300))).ExpectProblem(422, "idempotencyKeyReused");
        (await keyed.PostAsync($"{replies[0].Location}/estimations", Average)).ExpectProblem(422, "idempotencyKeyReused");
    }

    [Fact]
    public async Task Appends_starts_and_cancels_that_race_happen_once()
    {
        var campaign = await service.Api.UploadAsync(Exports.Whole(to: 300));
        async Task<Reply> RaceAsync(Func<ApiClient, Task<Reply>> send)
        {
            var api = service.Api.WithHeader("Idempotency-Key", Guid.NewGuid().ToString());
            return Assert.Single((await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => send(api)))).DistinctBy(reply => reply.Text));
        }

        (await RaceAsync(api => api.PostFilesAsync($"{campaign}/measurements", "{}", ("later.csv", Exports.Whole(from: 300))))).Expect(201);
        var started = (await RaceAsync(api => api.PostAsync($"{campaign}/estimations", Average))).Expect(202);
        await service.Api.FinishedAsync(started.Location!);
        (await RaceAsync(api => api.PostAsync($"{started.Location}/cancel", ""))).Expect(200);

        Assert.Equal(2, (await service.Api.GetAsync(campaign)).Number("dataVersion"));
        Assert.Equal("succeeded", Assert.Single((await service.Api.GetAsync($"{campaign}/results")).Items("estimations")).Text("state"));
    }

    [Fact]
    public async Task A_request_cut_off_before_its_key_is_stored_leaves_nothing()
    {
        await Sql.RunAsync(service.Database, """
            CREATE FUNCTION die() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()); RETURN NEW; END';
            CREATE TRIGGER die BEFORE INSERT ON remembered_replies FOR EACH ROW EXECUTE FUNCTION die()
            """);
        var cut = await UploadAsync();
        await Sql.RunAsync(service.Database, "DROP FUNCTION die CASCADE");

        cut.ExpectProblem(503, "databaseUnavailable");
        Assert.Equal(0, await StoredAsync());
        (await UploadAsync()).Expect(201);
        Assert.Equal(1, await StoredAsync());
    }

    [Fact]
    public async Task A_refusal_is_not_remembered_and_a_key_expires()
    {
        (await UploadAsync("no readings")).Expect(422);
        var first = (await UploadAsync()).Expect(201);
        await Sql.RunAsync(service.Database, "UPDATE remembered_replies SET expires_at = now() - interval '1 second'");

        Assert.NotEqual(first.Location, (await UploadAsync()).Expect(201).Location);
        (await service.Api.WithHeader("Idempotency-Key", new('k', 256)).TryUploadAsync(Exports.Whole(), "{}")).ExpectProblem(400, "invalidIdempotencyKey");
    }

    [Fact]
    public async Task Tenants_do_not_share_keys_and_a_secret_is_replayed_only_to_its_maker()
    {
        static Task<Reply> PostAsync(ApiClient api, string path) => api.WithHeader("Idempotency-Key", "same").PostAsync(path, """{ "name": "Twice" }""");
        var tenant = (await PostAsync(service.Api.Admin, "/v1/admin/tenants")).Expect(201);
        var (one, (other, _)) = (service.Api.WithKey(tenant.Json.Text("key")), await service.Api.NewTenantAsync());
        var key = (await PostAsync(one, "/v1/keys")).Expect(201);

        Assert.Equal(tenant.Text, (await PostAsync(service.Api.Admin, "/v1/admin/tenants")).Text);
        Assert.Equal(key.Text, (await PostAsync(one, "/v1/keys")).Text);
        Assert.NotEqual(key.Text, (await PostAsync(other, "/v1/keys")).Expect(201).Text);
        (await PostAsync(one.WithKey(key.Json.Text("key")), "/v1/keys")).ExpectProblem(422, "idempotencyKeyReused", "another API key");
        Assert.Equal(0L, await Sql.RunAsync(service.Database, $"SELECT count(*) FROM remembered_replies WHERE position('{key.Json.Text("key")}'::bytea IN body) > 0"));
    }

    private Task<Reply> UploadAsync(string? file = null) => keyed.TryUploadAsync(file ?? Exports.Whole(), $$"""{ "externalReference": "{{reference}}", "estimate": false }""");

    private async Task<int> StoredAsync() => (await service.Api.GetAsync($"/v1/campaigns?externalReference={reference}")).Items("items").Count();
}
