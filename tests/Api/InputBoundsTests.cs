using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization.Metadata;
using Wallflux.Api.Json;
using Wallflux.Api.Tests.Harness;
using Wallflux.Domain.Methods;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class InputBoundsTests(SharedService service)
{
    private readonly ApiClient api = service.Api;

    [Fact]
    public void Every_number_text_and_list_among_the_methods_options_has_a_bound()
    {
        Assert.Equal(["Count", "Items"], Unbounded(typeof(Careless)));
        Assert.Empty(MethodRegistry.Standard.All.SelectMany(method => Unbounded(method.OptionsType).Select(option => $"{method.Description.Name}: {option}")));
    }

    [Fact]
    public async Task A_users_text_stays_out_of_csv_cells_and_stays_text_in_headers()
    {
        const string heading = "=SUM(A1)", fileName = "../=wall\r\nX-Extra: 1\"; mür.csv";
        using var file = new StringContent(Exports.Whole().Replace("q_si", heading, StringComparison.Ordinal));
        file.Headers.ContentDisposition = new("attachment") { FileNameStar = fileName };
        var spec = $$"""{ "name": "{{heading}}", "estimate": false, "channels": { "interiorHeatFlux": { "column": "{{heading}}", "unit": "W/m2" } } }""";
        var campaign = (await api.SendAsync("POST", $"/v1/campaigns?spec={Uri.EscapeDataString(spec)}", file)).Expect(201);
        var (estimation, _) = await api.EstimateAsync(campaign.Location!, """{ "method": "lumped", "options": { "masses": 1, "draws": 400 } }""");

        foreach (var path in new[] { $"{campaign.Location}/series", $"{estimation}/fit", $"{estimation}/draws" })
            Assert.DoesNotContain("=", await api.GetCsvAsync(path), StringComparison.Ordinal);
        using var download = await api.DownloadAsync($"{campaign.Location}/files/{campaign.Json.Text("files.0.id")}");
        Assert.Equal("=wall  X-Extra: 1\"; mür.csv", download.Content.Headers.ContentDisposition?.FileNameStar);
        Assert.False(download.Headers.Contains("X-Extra"));
    }

    private static IEnumerable<string?> Unbounded(Type options) => JsonTypes.InfoOf(options).Fields().SelectMany(field =>
    {
        var type = JsonTypes.InfoOf(field.PropertyType);
        var inner = Unbounded(type.ElementType ?? type.Type);
        return IsBounded(field, type) ? inner : inner.Prepend((field.AttributeProvider as System.Reflection.MemberInfo)?.Name);
    });

    private static bool IsBounded(JsonPropertyInfo field, JsonTypeInfo type) =>
        type.Kind == JsonTypeInfoKind.Object || type.Type.IsEnum || type.Type == typeof(bool) || field.Attributes<ValidationAttribute>().Any(rule =>
            rule is AllowedValuesAttribute or MaxLengthAttribute or LengthAttribute or RangeAttribute { Maximum: < int.MaxValue or < double.MaxValue });

    internal sealed record Careless([property: Range(1, int.MaxValue)] int Count, IReadOnlyList<bool> Items, [property: Range(0.0, 1.0)] double Share);
}
