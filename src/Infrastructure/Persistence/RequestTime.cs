using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Persistence;

/// <summary>A time in a spec or a request: RFC 3339, of which the seconds and the offset may be left out.</summary>
public static partial class RequestTime
{
    /// <summary>Null, a time left out, is valid.</summary>
    public static bool IsValid(string? text) => text is null || TryParse(text, DateTimeZone.Utc) is not null;

    /// <summary>The time in UTC. The server's own zone plays no part. An hour that the clocks repeat is read as its first pass.</summary>
    /// <param name="timeZone">The zone of a time that states no offset; null for UTC.</param>
    internal static DateTimeOffset Parse(string text, string? timeZone) =>
        TryParse(text, timeZone is null ? DateTimeZone.Utc : TimeZones.Find(timeZone))
        ?? throw new FormatException($"\"{text}\" is not a time in the zone {timeZone ?? "UTC"}.");

    private static DateTimeOffset? TryParse(string text, DateTimeZone? zoneUnlessStated)
    {
        var parts = Shape().Match(text.Trim().ToUpperInvariant()).Groups;
        var zone = parts["offset"].Success ? TimeZones.Find(parts["offset"].Value) : zoneUnlessStated;
        return zone is not null && DateTime.TryParse(parts["local"].ValueSpan, CultureInfo.InvariantCulture, out var local)
            ? LocalDateTime.FromDateTime(local).InZoneLeniently(zone).ToInstant().ToDateTimeOffset()
            : null;
    }

    [GeneratedRegex("^(?<local>[12][0-9]{3}-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}(:[0-9]{2}([.][0-9]{1,9})?)?) ?(?<offset>Z|[-+][0-9:]{2,5})?$")]
    private static partial Regex Shape();
}
