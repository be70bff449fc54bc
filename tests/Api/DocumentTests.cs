using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;
using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests;

public sealed class DocumentTests(TestPostgres postgres)
{
    private const string Rewrite = "WALLFLUX_WRITE_OPENAPI";

    [Fact]
    public async Task The_committed_document_is_the_served_one_and_is_complete()
    {
        await using var service = ServiceProcess.On(await postgres.CreateDatabaseAsync(), "--Wallflux:Role=api");
        var api = await service.ConnectAsync();
        var served = (await api.SendAsync("GET", "/swagger/v1/swagger.json")).Expect(200);
        var (path, text) = (Repository.PathOf("docs/openapi.json"), served.Text.ReplaceLineEndings("\n").Replace(@"\r\n", @"\n", StringComparison.Ordinal) + "\n");
        if (Environment.GetEnvironmentVariable(Rewrite) == "1")
            await File.WriteAllTextAsync(path, text, TestContext.Current.CancellationToken);

        Assert.True(
            text == await File.ReadAllTextAsync(path, TestContext.Current.CancellationToken),
            $"docs/openapi.json is out of date. Rewrite it, and review the change: {Rewrite}=1 dotnet test tests/Api --filter DocumentTests");
        AssertEveryErrorIsListed(served.Json);
        AssertNumbersAreExplained(served.Json["components"]!["schemas"]!);
        AssertOptionsAreTyped(served.Json["components"]!["schemas"]!, await api.GetAsync("/v1/methods"));
    }

    private static void AssertEveryErrorIsListed(JsonNode document)
    {
        var operations = document["paths"]!.AsObject().Where(path => path.Key.StartsWith("/v1/", StringComparison.Ordinal)).SelectMany(path => path.Value!.AsObject()).ToList();
        Assert.NotEmpty(operations);
        foreach (var (_, operation) in operations)
            Assert.All(["401", "403", "429", "500", "503"], status => Assert.NotNull(operation!["responses"]![status]));
        Assert.All(document["components"]!["responses"]!.AsObject(), error => Assert.NotNull(error.Value!["content"]!["application/problem+json"]!["example"]));
    }

    private static void AssertNumbersAreExplained(JsonNode schemas) => Assert.Empty(
        from schema in schemas.AsObject()
        from member in schema.Value!["properties"]?.AsObject() ?? []
        where member.Value!.Text("type") == "number" && member.Value!.Text("description") is null
        select $"{schema.Key}.{member.Key} needs a description with its unit.");

    private static void AssertOptionsAreTyped(JsonNode schemas, JsonNode methods)
    {
        foreach (var method in methods.Items(""))
        {
            var name = $"{method.Text("name")!.Replace("-", "", StringComparison.Ordinal)}Options";
            var schema = schemas.AsObject().Single(entry => entry.Key.Equals(name, StringComparison.OrdinalIgnoreCase)).Value!;
            Assert.All(method.Items("options"), option => Assert.Equal(option.Text("type"), schema.Text($"properties.{option.Text("name")}.type")));
        }
    }
}
