using System.Text.RegularExpressions;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.IsoAverage;
using Wallflux.Domain.Results;

namespace Wallflux.Infrastructure.Reports;

/// <summary>Plain words for the API's identifiers.</summary>
public static partial class Labels
{
    public static string Of(ChannelRole role) => Words(role.ToString())
        .Replace("Interior", "Inside", StringComparison.Ordinal).Replace("Exterior", "Outside", StringComparison.Ordinal);

    public static string Of(Verdict verdict) => verdict == Verdict.LowerBound ? "Lower bound on R" : verdict.ToString();

    /// <summary>"solidMasonry" becomes "Solid masonry".</summary>
    public static string Words(string identifier) =>
        identifier.Length == 0 ? "" : char.ToUpperInvariant(identifier[0]) + InnerCapital().Replace(identifier[1..], capital => " " + char.ToLowerInvariant(capital.Value[0]));

    /// <summary>A source in the uncertainty budget.</summary>
    public static string Source(string source) => source switch
    {
        "fluxGain" => "Heat-flux plate's calibration and contact",
        "temperatureOffset" => "Thermometers' offsets",
        "sun" => "Sun on the wall",
        "surfaceFilms" => "Surface resistances",
        "structure" => "Unknown build-up",
        "modelError" => "Simplifications of the model",
        "record" => "The record's length, noise and misfit",
        _ => Words(source),
    };

    /// <summary>One of ISO 9869-1's conditions, as the cells of a table.</summary>
    public static (string Condition, string Found, string Limit, string Outcome) Check(EndOfTestCheck check)
    {
        var condition = check.Name switch
        {
            "duration" => "Length of the averaged period",
            "nights" => "Number of nights averaged",
            "lastDay" => "Change in R over the last 24 h",
            "firstAgainstLast" => "R of the first two thirds against the last two thirds",
            "storedHeat" => "Heat stored in the wall, against the heat passed through",
            _ => check.Basis.TrimEnd('.'),
        };
        var isCount = check.Name is "duration" or "nights";
        string Figure(double value) => !isCount ? Units.Percent(Math.Abs(value)) : check.Name == "duration" ? $"{value:0.#} h" : $"{value:0}";
        return (
            condition,
            check.Value is { } found ? Figure(found) : "Cannot be told",
            $"{(isCount ? "At least" : "At most")} {Figure(check.Limit)}",
            check.Passed ? "Met" : "Not met");
    }

    /// <summary>A role in words, to stand at an index of a message.</summary>
    public static string InSentence(ChannelRole role, int index) => $"{(index == 0 ? "The" : "the")} {Of(role).ToLowerInvariant()}";

    /// <summary>A warning for a reader who does not use the API: roles in words, and no advice about fields and options.</summary>
    public static string ForClient(string warning)
    {
        var plain = ApiAdvice().Replace(warning, "");
        foreach (var role in Enum.GetValues<ChannelRole>())
        {
            // What stands in quotes is a column's heading.
            plain = Regex.Replace(plain, $"(?<!'){role.Key()}(?!')", key => InSentence(role, key.Index));
        }

        return plain.Replace("W/m2", "W/m²", StringComparison.Ordinal).Replace("m2K/W", "m²K/W", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"(?<=\.) (?:(?:Set|Send) (?:channels|timeZone|dateOrder|quality)\b|For a wall indoors, use the option)(?:[^.]|\.(?=\w))*\.")]
    private static partial Regex ApiAdvice();

    [GeneratedRegex("(?<=[a-z]|^)[A-Z](?=[a-z])")]
    private static partial Regex InnerCapital();
}
