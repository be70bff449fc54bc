using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.Configuration;
using Wallflux.Api.Hosting;
using Wallflux.Api.Tests.Harness;
using Wallflux.Api.Tests.Integration;

namespace Wallflux.Api.Tests;

/// <summary>Walks every route that the service maps, described or not. A route counts as a tenant's, and a POST as a write, unless it is listed here.</summary>
[Collection<OnSharedService>]
public sealed partial class RouteTableTests(SharedService service)
{
    private static readonly string[] Public = ["/", "/health/live", "/health/ready", "/assets/{name}", "/sign-in", "/sign-out"];
    private static readonly string[] StoreNothing = ["/v1/imports/preview", "/v1/simulations"];

    private readonly ApiClient api = service.Api;

    [Fact]
    public async Task Every_route_admits_only_its_own_kind_of_key_and_hides_other_tenants_ids()
    {
        var (owner, ownerPath) = await api.NewTenantAsync();
        var (other, _) = await api.NewTenantAsync();
        var reader = api.WithKey((await owner.PostAsync("/v1/keys", """{ "name": "reader", "readOnly": true }""")).Expect(201).Json.Text("key"));
        await using var receiver = await Receiver.StartAsync();
        var ids = await CreateOneOfEachAsync(owner, ownerPath, receiver);
        var before = (await owner.GetAsync("/v1/usage")).ToJsonString();
        var routes = RouteTable().Where(route => !Public.Contains(route.Template) && !IsPage(route.Template)).ToList();

        Assert.Contains(("GET", "/hangfire/{path}"), routes);
        Assert.Contains(("DELETE", "/v1/campaigns/{id}"), routes);
        foreach (var (method, template) in routes)
        {
            var path = Parameter().Replace(template, match => ids.GetValueOrDefault(match.Value) ?? throw new InvalidOperationException($"Give {template} a real {match.Value}."));
            Task<Reply> SendAsync(ApiClient client) => client.SendAsync(method, path, method == "GET" ? null : new StringContent(BodyFor(template)));

            (await SendAsync(api.WithKey(null))).ExpectProblem(401, "missingKey");
            (await SendAsync(api.WithKey("wrong"))).ExpectProblem(401, "invalidKey");
            if (template.StartsWith("/v1/admin/", StringComparison.Ordinal) || template.StartsWith("/hangfire/", StringComparison.Ordinal))
            {
                (await SendAsync(owner)).ExpectProblem(401, "invalidKey");
                if (method == "GET")
                    (await SendAsync(api.Admin)).Expect(200);
                continue;
            }

            (await SendAsync(api.Admin)).ExpectProblem(401, "invalidKey");
            var read = await SendAsync(reader);
            if (method == "GET")
                Assert.True(read.Status == 200, $"{template}: {read.Text}");
            else if (StoreNothing.Contains(template))
                read.Expect(422);
            else
                read.ExpectProblem(403, "readOnlyKey");

            if (path != template)
                Assert.Matches("^(?!route).*NotFound$", (await SendAsync(other)).Expect(404).Json.Text("code"));
            else if (method == "GET" && (await SendAsync(other)).Expect(200).Text is var list)
                Assert.All(ids.Values.Where(id => id.Length > 0), id => Assert.DoesNotContain(id, list, StringComparison.Ordinal));
        }

        Assert.Equal(before, (await owner.GetAsync("/v1/usage")).ToJsonString());
    }

    [Fact]
    public async Task Every_page_needs_the_cookie_and_every_change_its_token_and_the_right_to_write()
    {
        var (owner, ownerPath) = await api.NewTenantAsync();
        await using var receiver = await Receiver.StartAsync();
        var ids = await CreateOneOfEachAsync(owner, ownerPath, receiver);
        using var writer = await Visitor.SignInAsync(owner);
        using var reader = await Visitor.SignInAsync(api.WithKey((await owner.PostAsync("/v1/keys", """{ "name": "reader", "readOnly": true }""")).Json.Text("key")));
        using var other = await Visitor.SignInAsync((await api.NewTenantAsync()).Api);
        var before = (await owner.GetAsync("/v1/usage")).ToJsonString();
        var pages = RouteTable().Where(route => !Public.Contains(route.Template) && IsPage(route.Template)).ToList();

        Assert.Contains(("POST", "/upload"), pages);
        foreach (var (method, template) in pages)
        {
            var path = Parameter().Replace(template.Replace("{id}/{handler}", "{id}", StringComparison.Ordinal), match => ids[match.Value]);
            (await owner.SendAsync(method, path)).ExpectProblem(401, "signedOut");
            if (method == "POST")
            {
                (await reader.PostAsync(path)).Expect(403);
                (await writer.PostAsync(path, withToken: false)).Expect(400);
                continue;
            }

            var seen = await other.OpenAsync(path);
            Assert.Equal((template, path == template ? 200 : 404), (template, seen.Status));
            Assert.DoesNotContain(ids["{id}"], seen.Text, StringComparison.Ordinal);
            (await writer.OpenAsync(path)).Expect(200);
        }

        foreach (var (method, template) in RouteTable().Where(route => route.Template.StartsWith("/v1/", StringComparison.Ordinal)))
            (await writer.SendAsync(method, Parameter().Replace(template, match => ids[match.Value]))).ExpectProblem(401, "missingKey");
        Assert.Equal(before, (await owner.GetAsync("/v1/usage")).ToJsonString());
    }

    private static bool IsPage(string template) => template.Split('/')[1] is not ("v1" or "hangfire");

    /// <summary>The owner's ids, by the parameter that takes them.</summary>
    private static async Task<Dictionary<string, string>> CreateOneOfEachAsync(ApiClient owner, string ownerPath, Receiver receiver)
    {
        var campaign = await owner.UploadAsync();
        var (estimation, _) = await owner.EstimateAsync(campaign, """{ "method": "lumped", "options": { "masses": 1, "draws": 400 } }""");
        return new()
        {
            ["{path}"] = "",
            ["{handler}"] = "series",
            ["{tenantId}"] = Path.GetFileName(ownerPath),
            ["{id}"] = Path.GetFileName(campaign),
            ["{afterId}"] = Path.GetFileName(campaign),
            ["{eid}"] = Path.GetFileName(estimation),
            ["{fileId}"] = (await owner.GetAsync(campaign)).Text("files.0.id")!,
            ["{webhookId}"] = (await owner.PostAsync("/v1/webhooks", $$"""{ "url": "{{receiver.Url}}" }""")).Expect(201).Json.Text("id")!,
            ["{keyId}"] = (await owner.GetAsync("/v1/keys")).Text("items.0.id")!,
        };
    }

    private static string BodyFor(string template) => template.EndsWith("/estimations", StringComparison.Ordinal) ? """{ "method": "iso-average" }""" : "{}";

    [GeneratedRegex(@"\{\**(\w+)[^}]*\}")]
    private static partial Regex Parameter();

    // The application is never started. Nor is it disposed, since Hangfire keeps its loggers in static fields.
    private IEnumerable<(string Method, string Template)> RouteTable()
    {
        var builder = WebApplication.CreateBuilder();
        builder.Configuration.AddInMemoryCollection([new("Wallflux:Role", "api"), new("Wallflux:Auth:AdminKey", ServiceProcess.AdminKey)]);
        var settings = Settings.Read(builder.Configuration);
        Service.AddServices(builder, settings, service.Database);
        var app = builder.Build();
        Service.MapRoutes(app, settings);
        return
            from source in ((IEndpointRouteBuilder)app).DataSources
            from endpoint in source.Endpoints.Cast<RouteEndpoint>()
            from method in endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET", "POST"]
            select (method, "/" + Parameter().Replace(endpoint.RoutePattern.RawText!, "{$1}").Trim('/'));
    }
}
