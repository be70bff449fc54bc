using System.Text.RegularExpressions;

namespace Wallflux.Infrastructure.Importing.Channels;

/// <summary>Finds the unit in a heading: "T (°F)", "q [mV]", "Temp, °C", "T_si_degF".</summary>
internal static partial class HeadingUnits
{
    private const int MaxUnitLength = 24;

    /// <summary>The unit may be one that cannot be converted; it must then not pass for none.</summary>
    public static (string Name, string? Unit) Split(string heading)
    {
        var brackets = Bracketed().Matches(heading);
        if (brackets.FirstOrDefault(match => Units.Find(match.Groups[1].Value) is not null) is { } known)
            return Without(heading, known);

        var unlabelled = brackets is [.., var label] && label.Index + label.Length == heading.Length ? heading[..label.Index].TrimEnd() : heading;
        foreach (var text in new[] { heading, unlabelled }.Distinct())
        {
            for (var start = Math.Max(1, text.Length - MaxUnitLength); start < text.Length; start++)
            {
                var follows = text[start - 1] is ' ' or '_' or ',' or '/' or '-' or '.' || text[start] == '\u00B0';
                if (follows && text[start] is not (' ' or ',' or '/' or '-' or '_') && Units.Find(text[start..]) is not null && !IsPartOfCompound(text[..start]))
                    return (Connective().Replace(text[..start], "") + heading[text.Length..], text[start..]);
            }
        }

        var unknown = brackets.FirstOrDefault(match => UnitLike().IsMatch(match.Groups[1].Value) && !RoleGuesser.IsRoleWord(match.Groups[1].Value)) ?? UnknownSuffix().Match(heading);
        return unknown.Success ? Without(heading, unknown) : (heading, null);
    }

    /// <summary>Whether a heading holds bracketed words that could name a unit unknown here.</summary>
    public static bool HasUnexplainedBrackets(string heading) =>
        Bracketed().Matches(heading).Any(match => match.Groups[1].Value.Any(char.IsLetter) && !RoleGuesser.IsRoleWord(match.Groups[1].Value));

    // The K of W/m2/K is no kelvin.
    private static bool IsPartOfCompound(string before) => before.AsSpan().TrimEnd(" /").Contains('/');

    private static (string Name, string? Unit) Without(string heading, Match unit) =>
        (heading.Remove(unit.Index, unit.Length).Trim(' ', '_', ','), unit.Groups[1].Value.Trim());

    [GeneratedRegex(@"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"^[^:]*[/%\u00B0\u00B2\u03A9][^:]*$|^deg|^[a-z]{1,3}$|^(k?ohms?|counts?|raw|rankine)$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex UnitLike();

    [GeneratedRegex(@"[ _,]((?:\u00B0|deg)[a-z]+|%|[a-z]+/[^_]*[2\u00B2][^_]*|k?ohms?|mA)$", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex UnknownSuffix();

    [GeneratedRegex(@"[ _,/.-]+$", RegexOptions.NonBacktracking)]
    private static partial Regex Connective();
}
