using System.Text.Json;
using System.Text.Json.Nodes;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Api.Tests.Fixtures;

/// <summary>What a key was told at a path. A body that is not JSON is held as a string.</summary>
internal sealed record Reading(string Key, string Path, int Status, JsonNode Body)
{
    public static async Task<Reading> TakeAsync(ApiClient api, string key, string path)
    {
        var reply = await api.WithKey(key).SendAsync("GET", path);
        return new(key, path, reply.Status, reply.Status != 200 ? reply.Json.Text("code")! : reply.MediaType == "application/json" ? reply.Json : reply.Text);
    }
}

/// <summary>What a stored database must still answer, and the job that it must still run.</summary>
internal sealed record Expectations(IReadOnlyList<Reading> Readings, string QueuedKey, string QueuedPath, double QueuedResistance)
{
    public static Expectations Parse(string json) => JsonSerializer.Deserialize<Expectations>(json)!;

    public string ToJson() => JsonSerializer.Serialize(this) + "\n";

    public async Task CheckAsync(ApiClient api)
    {
        Assert.NotEmpty(Readings);
        foreach (var recorded in Readings)
        {
            var now = await Reading.TakeAsync(api, recorded.Key, recorded.Path);
            Assert.Equal((recorded.Path, recorded.Status), (now.Path, now.Status));
            Assert.Empty(Differences(recorded.Body, now.Body, recorded.Path));
        }

        var estimation = await api.WithKey(QueuedKey).FinishedAsync(QueuedPath);
        Assert.Equal("succeeded", estimation.Text("state"));
        Assert.Equal(QueuedResistance, estimation.Number("result.rValue.estimate"), 1e-6);
    }

    /// <summary>A later version may add members, but may drop or change none.</summary>
    public static IEnumerable<string> Differences(JsonNode? recorded, JsonNode? now, string path) => (recorded, now) switch
    {
        (JsonObject before, JsonObject after) => before.SelectMany(member =>
            after.ContainsKey(member.Key) ? Differences(member.Value, after[member.Key], $"{path}.{member.Key}") : [$"{path}.{member.Key} is gone"]),
        (JsonArray before, JsonArray after) when before.Count == after.Count => before.SelectMany((item, i) => Differences(item, after[i], $"{path}[{i}]")),
        _ => JsonNode.DeepEquals(recorded, now) ? [] : [$"{path} was {recorded?.ToJsonString()}, and is {now?.ToJsonString()}"],
    };
}
