using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class PageTests(SharedService service)
{
    private readonly ApiClient api = service.Api;

    [Theory]
    [InlineData("%2Fupload", "/upload")]
    [InlineData("%2F%2Felsewhere.invalid", "/campaigns")]
    public async Task Signing_in_sets_a_guarded_cookie_and_returns_only_to_a_local_page(string returnUrl, string expected)
    {
        using var visitor = new Visitor(api.Address);
        Assert.Equal("/sign-in?returnUrl=%2Fupload", (await visitor.GetAsync("/upload")).Location);
        Assert.Contains("not known here", (await visitor.TrySignInAsync("wrong")).Expect(200).Text, StringComparison.Ordinal);

        var reply = await visitor.TrySignInAsync(ServiceProcess.Key, $"?returnUrl={returnUrl}");

        Assert.Equal(expected, reply.Location);
        Assert.EndsWith("; path=/; samesite=lax; httponly", reply.Headers["Set-Cookie"], StringComparison.Ordinal);
        Assert.DoesNotContain("unsafe", (await visitor.GetAsync(expected)).Expect(200).Headers["Content-Security-Policy"], StringComparison.Ordinal);
        (await visitor.PostAsync("/sign-out")).Expect(302);
        (await visitor.GetAsync(expected)).Expect(302);
    }

    [Fact]
    public async Task A_cookie_works_in_another_process_until_its_key_is_revoked()
    {
        var key = (await api.PostAsync("/v1/keys", """{ "name": "browser" }""")).Expect(201).Json;
        using var visitor = await Visitor.SignInAsync(api.WithKey(key.Text("key")));
        await using var second = ServiceProcess.On(service.Database, "--Wallflux:Role=api", "--Wallflux:TrustedProxies=127.0.0.1");
        var other = await second.ConnectAsync();
        visitor.Address = other.Address;

        Assert.Contains("; secure", (await other.WithHeader("X-Forwarded-Proto", "https").SendAsync("GET", "/sign-in")).Headers["Set-Cookie"], StringComparison.Ordinal);
        (await visitor.PostAsync("/upload?handler=Preview", new StringContent(ApiClient.Sample))).Expect(200);
        (await api.SendAsync("DELETE", $"/v1/keys/{key.Text("id")}")).Expect(204);
        (await visitor.GetAsync("/campaigns")).Expect(302);
    }

    [Fact]
    public async Task The_list_is_searched_and_shows_names_as_text()
    {
        var (tenant, _) = await api.NewTenantAsync();
        await tenant.UploadAsync(spec: """{ "name": "<b>North</b>", "estimate": false }""");
        await tenant.UploadAsync(spec: """{ "name": "South", "estimate": false }""");
        using var visitor = await Visitor.SignInAsync(tenant);

        var page = (await visitor.GetAsync("/campaigns?q=north")).Expect(200).Text;

        Assert.Contains("&lt;b&gt;North&lt;/b&gt;", page, StringComparison.Ordinal);
        Assert.DoesNotContain("South", page, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_window_without_samples_stores_nothing()
    {
        var (tenant, _) = await api.NewTenantAsync();
        using var visitor = await Visitor.SignInAsync(tenant);

        var reply = await visitor.PostAsync("/upload?to=2001-01-01T00:00Z", new StringContent(ApiClient.Sample));

        Assert.StartsWith("No sample is stamped", reply.Json.Text("detail"), StringComparison.Ordinal);
        Assert.Empty((await tenant.GetAsync("/v1/campaigns")).Items("items"));
    }

    [Fact]
    public async Task A_browser_gets_errors_as_pages_except_from_the_API()
    {
        using var visitor = new Visitor(api.Address);

        Assert.Contains("<h1>Not found</h1>", (await visitor.GetAsync("/nothing")).Expect(404).Text, StringComparison.Ordinal);
        (await visitor.GetAsync("/v1/nothing")).ExpectProblem(404, "routeNotFound");
    }
}
