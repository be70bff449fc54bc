using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests.Integration;

[Collection<OnSharedService>]
public sealed class FilterTests(SharedService service)
{
    [Fact]
    public async Task Filters_combine_and_take_their_text_literally()
    {
        async Task<string> UploadAsync(string name, string reference, string tag) => await service.Api.UploadAsync(
            Exports.Whole(), $$"""{ "name": "{{name}}", "externalReference": "{{reference}}", "tags": ["filtered", "{{tag}}"], "estimate": false }""");
        async Task<string[]> ListAsync(string query) =>
            [.. (await service.Api.GetAsync($"/v1/campaigns?tag=filtered&{query}")).Items("items").Select(item => $"/v1/campaigns/{item.Text("id")}")];
        var (odd, plain) = (await UploadAsync(@"100% of O'Neil_\\", "job-1", "a,{b}"), await UploadAsync("1000 North", "job-10", "b"));

        Assert.Equal([plain, odd], await ListAsync("q=100"));
        foreach (var query in new[] { "q=0%25", "q=_", "q=%5C", "q=o'neil", "externalReference=job-1", "tag=a,{b}" })
            Assert.Equal([odd], await ListAsync(query));
        Assert.Empty(await ListAsync("tag=b&externalReference=job-1"));
        Assert.Equal("a,{b}", (await service.Api.GetAsync(odd)).Text("tags.1"));
        (await service.Api.SendAsync("GET", "/v1/campaigns?q=%00")).ExpectProblem(422, "invalidRequest", "NUL");
        (await service.Api.TryUploadAsync(Exports.Whole(), """{ "tags": [""] }""")).ExpectProblem(422, "invalidRequest", "spec.tags");
    }
}
