using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace Wallflux.Infrastructure.Importing.Timing;

/// <param name="IsCertain">False for an abbreviation such as CET, which people also write over summer time. The user's zone then overrules it.</param>
/// <param name="Unrecognised">An abbreviation of several meanings or none, for which UTC stands in.</param>
internal sealed record ZoneHint(DateTimeZone Zone, bool IsCertain, string? Unrecognised = null);

/// <summary>Zones as users and files name them.</summary>
internal static partial class TimeZones
{
    public static DateTimeZone? Find(string name)
    {
        name = name.Trim();
        if (FixedOffset().Match(name) is { Success: true } match)
            return FromOffset(match);
        var id = DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return id is not null ? DateTimeZoneProviders.Tzdb[id] : name == "Z" ? DateTimeZone.Utc : null;
    }

    /// <summary>The zone in a heading such as "Time, GMT+01:00", "time (CET)" or "time [Europe/Paris]".</summary>
    public static ZoneHint? InHeading(string heading)
    {
        foreach (Match word in ZoneWord().Matches(heading))
        {
            if (ZoneOfPair(word.Value) is { } id)
                return new(DateTimeZoneProviders.Tzdb[id], IsCertain: false);
            if (word.Value != "UTC" && OffsetOfAbbreviation(word.Value) is { } minutes)
                return new(DateTimeZone.ForOffset(Offset.FromSeconds(minutes * 60)), IsCertain: false);
            if (Find(word.Value) is { } zone)
                return new(zone, IsCertain: true);
        }

        return Abbreviation().Match(heading) is { Success: true } other ? new(DateTimeZone.Utc, IsCertain: false, other.Value) : null;
    }

    /// <summary>Minutes ahead of UTC, for the abbreviations that have one common meaning.</summary>
    public static short? OffsetOfAbbreviation(ReadOnlySpan<char> word) => word switch
    {
        "Z" or "z" or "UTC" or "utc" or "GMT" or "WET" => 0,
        "BST" or "WEST" or "CET" or "MEZ" => 60,
        "CEST" or "MESZ" or "EET" => 120,
        "EEST" => 180,
        "JST" => 540,
        "AEST" => 600,
        "AEDT" => 660,
        "NZST" => 720,
        "NZDT" => 780,
        "ADT" => -180,
        "AST" or "EDT" => -240,
        "EST" or "CDT" => -300,
        "MDT" => -360,
        "MST" or "PDT" => -420,
        "PST" => -480,
        _ => null,
    };

    // Both names of a zone mean that the times follow its summer time.
    private static string? ZoneOfPair(string pair) => string.Join('/', pair.Split('/').Order(StringComparer.Ordinal)) switch
    {
        "ADT/AST" => "America/Halifax",
        "EDT/EST" => "America/New_York",
        "CDT/CST" => "America/Chicago",
        "MDT/MST" => "America/Denver",
        "PDT/PST" => "America/Los_Angeles",
        "BST/GMT" => "Europe/London",
        "WEST/WET" => "Europe/Lisbon",
        "CEST/CET" or "MESZ/MEZ" => "Europe/Berlin",
        "EEST/EET" => "Europe/Athens",
        "AEDT/AEST" => "Australia/Sydney",
        "NZDT/NZST" => "Pacific/Auckland",
        _ => null,
    };

    private static DateTimeZone? FromOffset(Match match)
    {
        var hours = int.Parse(match.Groups["hours"].ValueSpan, CultureInfo.InvariantCulture);
        var minutes = match.Groups["minutes"].Success ? int.Parse(match.Groups["minutes"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var sign = match.Groups["sign"].Value == "+" ? 1 : -1;
        return hours <= 14 ? DateTimeZone.ForOffset(Offset.FromSeconds(sign * ((hours * 60) + minutes) * 60)) : null;
    }

    // Nearly all zone abbreviations end in T, for time.
    [GeneratedRegex(@"\b(?!(TEST|LAST|UNIT|SET|FMT|TXT|TEXT|INT|OUT|EXT|PLOT)\b)([A-Z]{2,3}T|MSK|WIB|WITA)\b")]
    private static partial Regex Abbreviation();

    [GeneratedRegex(@"^(UTC|GMT)? ?(?<sign>[-+\u2212])(?<hours>[0-9]{1,2})(:?(?<minutes>[0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex FixedOffset();

    [GeneratedRegex(@"\b[A-Z]{3,4}/[A-Z]{3,4}\b|(?i:UTC|GMT)( ?[-+\u2212][0-9:]+)?|[A-Z][a-z]+/[A-Za-z_/]+|\b[A-Z]{3,4}\b")]
    private static partial Regex ZoneWord();
}
