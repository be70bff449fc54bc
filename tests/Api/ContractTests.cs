using System.Globalization;
using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class ContractTests(SharedService service)
{
    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task Errors_from_the_framework_are_problems_too()
    {
        var estimations = $"{await api.UploadAsync()}/estimations";

        (await api.SendAsync("GET", "/v1/campaigns/7", accept: "text/html")).ExpectProblem(404, "routeNotFound");
        (await api.SendAsync("PUT", "/v1/campaigns")).ExpectProblem(405, "methodNotAllowed", "POST");
        (await api.SendAsync("GET", "/v1/campaigns?limit=many")).ExpectProblem(400, "badRequest", "limit");
        (await api.SendAsync("GET", "/v1/campaigns?cursor=%00")).ExpectProblem(422, "invalidRequest", "cursor");
        (await api.PostAsync(estimations, "<method/>", "application/xml")).ExpectProblem(415, "unsupportedMediaType");
        (await api.PostAsync(estimations, "{ \"method\": ")).ExpectProblem(400, "malformedJson");
        (await api.PostAsync(estimations, new string(' ', 70_000))).ExpectProblem(413, "requestTooLarge");
    }

    [Fact]
    public async Task Health_and_the_reference_need_no_key()
    {
        foreach (var path in new[] { "/health/live", "/health/ready", "/swagger", "/swagger/v1/swagger.json" })
            (await api.WithKey(null).SendAsync("GET", path)).Expect(200);
    }

    [Fact]
    public async Task Every_operation_is_described_and_its_request_examples_are_accepted()
    {
        var (client, tenant) = await api.NewTenantAsync();
        var campaign = await client.UploadAsync();
        var keyId = (await client.PostAsync("/v1/keys", """{ "name": "rotated" }""")).Json.Text("id");
        foreach (var (method, path, operation) in await OperationsAsync())
        {
            Assert.All(["operationId", "summary", "description"], member => Assert.NotEmpty(operation.Text(member)!));
            var success = operation["responses"]!.AsObject().Single(response => response.Key[0] == '2').Value!;
            Assert.All(success["content"]?.AsObject() ?? [], content => Assert.NotNull(content.Value!["example"]));
            if (operation["requestBody"]?["content"]?["application/json"]?["example"] is { } example)
            {
                var reply = await (path.StartsWith("/v1/admin/", StringComparison.Ordinal) ? api.Admin : client).SendAsync(
                    method,
                    path.Replace("/v1/campaigns/{id}", campaign, StringComparison.Ordinal).Replace("/v1/admin/tenants/{tenantId}", tenant, StringComparison.Ordinal)
                        .Replace("{keyId}", keyId, StringComparison.Ordinal),
                    new StringContent(example.ToJsonString(), null, "application/json"));
                reply.Expect(int.Parse(operation["responses"]!.AsObject().Single(response => response.Key[0] == '2').Key, CultureInfo.InvariantCulture));
            }
        }

        (await api.Admin.SendAsync("DELETE", tenant)).Expect(204);
    }

    [Fact]
    public async Task The_document_shows_stored_json_by_its_type()
    {
        var schemas = (await api.GetAsync("/swagger/v1/swagger.json"))["components"]!["schemas"]!;

        Assert.Equal("#/components/schemas/EstimationResult", schemas.Text("Estimation.properties.result.allOf.0.$ref"));
        Assert.Null(schemas["Estimation"]!["properties"]!["method"]!["nullable"]);
        Assert.Equal(["reliable", "lowerBound", "inconclusive"], schemas.Items("Verdict.enum").Select(name => (string?)name));
    }

    [Fact]
    public async Task Methods_list_their_options()
    {
        var lumped = (await api.GetAsync("/v1/methods")).Items("").Single(method => method.Text("name") == "lumped");
        var options = lumped.Items("options").ToDictionary(option => option.Text("name")!);

        Assert.Equal(("integer", 1.0, 2.0), (options["masses"].Text("type"), options["masses"].Number("minimum"), options["masses"].Number("maximum")));
        Assert.Equal("correlated", options["noise"].Text("default"));
        Assert.Equal(["map", "mcmc"], options["inference"].Items("allowedValues").Select(name => (string?)name));
        Assert.All(options.Values, option => Assert.NotEmpty(option.Text("description")!));
    }

    private async Task<IEnumerable<(string Method, string Path, JsonNode Operation)>> OperationsAsync() =>
        from path in (await api.GetAsync("/swagger/v1/swagger.json"))["paths"]!.AsObject()
        from operation in path.Value!.AsObject()
        select (operation.Key.ToUpperInvariant(), path.Key, operation.Value!);
}
