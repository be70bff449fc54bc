namespace Wallflux.Domain.Results;

public enum StopState
{
    /// <summary>The wanted precision is reached.</summary>
    Reached,

    MoreTime,

    /// <summary>More time will not help, because the sensors' own uncertainty dominates.</summary>
    SensorLimited,

    /// <summary>A warning puts the result in doubt, and time alone will not clear it.</summary>
    CheckFirst,
}

/// <summary>The answer to "can I take the sensors down yet?".</summary>
/// <param name="WantedPrecision">Of U: the 95 % interval's half-width over the estimate.</param>
/// <param name="MoreHours">A rough figure, given where more time will help.</param>
/// <param name="History">How the interval has narrowed with each download, oldest first.</param>
public sealed record StopAdvice(StopState State, string Message, double WantedPrecision, Precision Precision, double? MoreHours, IReadOnlyList<PrecisionStep> History)
{
    public const double DefaultPrecision = 0.15;

    private const double LongestForecastHours = 30 * 24;

    // These say only that the record is short, or that the sun was guessed.
    private static readonly string[] Harmless = ["wideInterval", "priorDominates", "shortRecord", "heatingTooShort", "sunNotLogged"];

    /// <summary>Null for a method that does not forecast its precision.</summary>
    public static StopAdvice? Of(EstimationResult result, double wanted, IReadOnlyList<PrecisionStep> history)
    {
        ArgumentNullException.ThrowIfNull(result);
        if (result.Precision is not { } now)
            return null;
        StopAdvice Say(StopState state, string message, double? moreHours = null) => new(state, message, wanted, now, moreHours, history);
        var known = $"U is known to ±{now.HalfWidth * 100:0} %";
        if (result.Warnings.FirstOrDefault(warning => !Harmless.Contains(warning.Code)) is { } doubt && result.Verdict != Verdict.Reliable)
            return Say(StopState.CheckFirst, $"Leave the sensors up, and check this first. {doubt.Message}");
        if (now.HoursToReach(wanted) is not { } needed || (needed > LongestForecastHours && now.Limit > 0.8 * wanted))
        {
            return Say(
                StopState.SensorLimited,
                $"{known}. More time will not reach ±{wanted * 100:0.#} %: the sensors' own uncertainty leaves about ±{now.Limit * 100:0} %. " +
                "Use calibrated sensors, or a larger temperature difference.");
        }

        // A narrow interval is not yet to be believed after less than a day, or before the heat has crossed the wall.
        var least = result.Warnings.Any(warning => warning.Code == "shortRecord") ? 24 : result.Verdict == Verdict.LowerBound ? 1.5 * now.Hours : 0;
        var more = Math.Max(needed, least) - now.Hours;
        if (more <= 0)
            return Say(StopState.Reached, $"You can stop. {known}, within the ±{wanted * 100:0.#} % wanted.");
        more = more < 12 ? Math.Ceiling(more) : Math.Round(more / 6) * 6;
        var span = more > LongestForecastHours ? "over a month more" : more > 72 ? $"roughly {more / 24:0} more days" : $"roughly {more:0} more {(more == 1 ? "hour" : "hours")}";
        var reason = needed > now.Hours ? $"{known}, and ±{wanted * 100:0.#} % is wanted" : "The interval is narrow enough, but the test is too short for it to be trusted";
        return Say(StopState.MoreTime, $"Not yet. {reason}. In like weather that needs {span}.", more);
    }
}

/// <param name="Hours">Logged by then.</param>
/// <param name="HalfWidth">Of U's interval, over the estimate.</param>
public sealed record PrecisionStep(int DataVersion, double Hours, Quantity UValue, double HalfWidth);
