using System.Text;
using System.Text.Json.Nodes;
using Wallflux.Domain.Simulation;

namespace Wallflux.Api.Tests.Harness;

internal sealed record Reply(int Status, string? MediaType, string Text, string? Location)
{
    public Dictionary<string, string> Headers { get; init; } = [];

    public JsonNode Json => JsonNode.Parse(Text)!;

    public static async Task<Reply> ReadAsync(HttpResponseMessage response) =>
        new((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType, await response.Content.ReadAsStringAsync(), response.Headers.Location?.ToString())
        {
            Headers = response.Headers.ToDictionary(header => header.Key, header => string.Join(',', header.Value)),
        };

    public Reply Expect(int status)
    {
        Assert.True(status == Status, $"Expected {status}, got {Status}: {Text}");
        return this;
    }

    public void ExpectProblem(int status, string code, string inDetail = "")
    {
        Expect(status);
        Assert.Equal(("application/problem+json", status, code), (MediaType, (int)Json["status"]!, Json.Text("code")));
        Assert.Contains(inDetail, Json.Text("detail"), StringComparison.Ordinal);
    }
}

/// <summary>Speaks to the service as an integration would. Campaigns and estimations are known by their paths.</summary>
internal sealed class ApiClient(Uri address, string? key)
{
    public const string NoDefaults = """{ "estimate": false }""";

    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Eventually.Patience };

    public static string Sample { get; } = SampleCampaign.Csv();

    public Uri Address => address;

    public string? Key => key;

    public (string Name, string Value)[] Headers { get; private init; } = [];

    public ApiClient WithHeader(string name, string value) => new(address, key) { Headers = [.. Headers, (name, value)] };

    public ApiClient WithKey(string? other) => new(address, other);

    public ApiClient Admin => WithKey(ServiceProcess.AdminKey);

    /// <summary>A client of a new tenant, and that tenant's admin path.</summary>
    public async Task<(ApiClient Api, string Path)> NewTenantAsync(string limits = "{}")
    {
        var created = (await Admin.PostAsync("/v1/admin/tenants", $$"""{ "name": "Another", "limits": {{limits}} }""")).Expect(201);
        return (WithKey(created.Json.Text("key")), created.Location!);
    }

    public async Task<Reply> SendAsync(string method, string path, HttpContent? body = null, string? accept = null)
    {
        using var request = new HttpRequestMessage(new(method), new Uri(address, path)) { Content = body };
        request.Headers.Authorization = key is null ? null : new("Bearer", key);
        request.Headers.ExpectContinue = body?.Headers.ContentLength > 1_000_000;
        request.Headers.Accept.ParseAdd(accept);
        foreach (var (name, value) in Headers)
            request.Headers.TryAddWithoutValidation(name, value);
        using var response = await Http.SendAsync(request);
        return await Reply.ReadAsync(response);
    }

    public async Task<JsonNode> GetAsync(string path) => (await SendAsync("GET", path)).Expect(200).Json;

    public async Task<string> GetCsvAsync(string path) => (await SendAsync("GET", path, accept: "text/csv")).Expect(200).Text;

    public Task<Reply> PostAsync(string path, string body, string mediaType = "application/json") =>
        SendAsync("POST", path, new StringContent(body, Encoding.UTF8, mediaType));

    public Task<Reply> TryUploadAsync(string file, string spec) => PostFilesAsync("/v1/campaigns", spec, ("export.csv", file));

    public Task<Reply> PostFilesAsync(string path, string spec, params IEnumerable<(string Name, string Text)> files)
    {
        var body = new MultipartFormDataContent { { new StringContent(spec), "spec" } };
        foreach (var (name, text) in files)
            body.Add(new ByteArrayContent(Encoding.UTF8.GetBytes(text)), "file", name);
        return SendAsync("POST", path, body);
    }

    public async Task<HttpResponseMessage> DownloadAsync(string path)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(address, path));
        request.Headers.Authorization = new("Bearer", key);
        return await Http.SendAsync(request);
    }

    public async Task<string> UploadAsync(string? file = null, string spec = NoDefaults) => (await TryUploadAsync(file ?? Sample, spec)).Expect(201).Location!;

    public async Task<string> StartAsync(string campaign, string request) => (await PostAsync($"{campaign}/estimations", request)).Expect(202).Location!;

    public Task<JsonNode> FinishedAsync(string path) => Eventually.GetAsync(() => GetAsync(path), state => state.Text("state") is not ("queued" or "running"));

    public async Task<(string Path, JsonNode Result)> EstimateAsync(string campaign, string request)
    {
        var path = await StartAsync(campaign, request);
        var estimation = await FinishedAsync(path);
        Assert.True(estimation.Text("state") == "succeeded", estimation.ToJsonString());
        return (path, estimation["result"]!);
    }
}

internal static class JsonPaths
{
    public static string? Text(this JsonNode node, string path) => (string?)node.At(path);

    public static double Number(this JsonNode node, string path) => (double)node.At(path)!;

    public static IEnumerable<JsonNode> Items(this JsonNode node, string path) => node.At(path)!.AsArray().OfType<JsonNode>();

    private static JsonNode? At(this JsonNode node, string path) =>
        path.Split('.', StringSplitOptions.RemoveEmptyEntries).Aggregate((JsonNode?)node, (parent, step) => int.TryParse(step, out var index) ? parent?[index] : parent?[step]);
}
