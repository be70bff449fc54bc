using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>Whether the test met the model's assumptions. Every warning withholds the reliable verdict.</summary>
internal static class QuadrupoleChecks
{
    private const double MostWeatherError = 0.03, MostDrift = 0.1, MostMisfit = 0.1, RememberedHours = 12;

    /// <summary>
    /// R's relative standard error from outside temperatures that the model ignores. The back of the insulation may
    /// have moved by anything within their range, and that counts against the rise inside.
    /// </summary>
    /// <param name="settlingSeconds">The time constant with which the model forgets its starting state.</param>
    public static double WeatherError(HeatedTest test, QuadrupoleOptions options, double settlingSeconds)
    {
        if ((test.Back ?? test.Outside) is not { } role)
            return 0;
        var range = test.Range(test.Record[role][Math.Max(0, test.Start - test.Samples(RememberedHours))..]);
        var followed = options.Inputs == QuadrupoleInputs.PowerFit ? 0 : test.HoursLoggedBefore(role) * HeatedTest.Hour;
        var ignored = test.Back is null ? 1 : Math.Exp(-followed / settlingSeconds) * Math.Min(1, settlingSeconds / ((test.Record.Count - test.Start) * test.Record.StepSeconds) * 2);
        return ignored * range / Math.Sqrt(12) / test.Rise;
    }

    public static IEnumerable<Warning> Of(HeatedTest test, FluxFit fit, double weatherError, IReadOnlyList<ResistanceAtDuration> byDuration)
    {
        if (weatherError > MostWeatherError)
        {
            var cure = test.Back is null ? "Use model B or C, which follow it." : "Log for a day before the heating, and use piecewiseLinear inputs.";
            yield return new("unsteadyOutside", $"The outside temperature moved enough to shift R by {200 * weatherError:0} % in this model. {cure}");
        }

        if ((test.Back ?? test.Outside) is null)
            yield return new("outsideNotLogged", "This model needs a steady outside temperature, and none was logged to check that. Log one.");
        var needed = test.Model == QuadrupoleModel.B ? 2 : RememberedHours;
        if (test.HoursLoggedBefore(test.Back ?? test.Outside ?? test.Inside) < 0.95 * needed)
            yield return new("shortHistory", $"The wall's state when the heating began is not known well. Log for at least {needed} h before heating.");
        if (test.InnerFilm > 0)
            yield return new("airTemperatureInside", "Quickly heated air is warmer than the surfaces that the wall faces, which biases R. Log the inner surface's temperature.");
        if (test.Model != QuadrupoleModel.B && (test.Survey.Wall.Type is not (WallType.Unknown or WallType.InternallyInsulated) || fit.Values[2] < Math.Max(0.5, 3 * fit.Values[0])))
            yield return new("notInternallyInsulated", "This model is for a lining and insulation in front of a heavy layer, which this wall does not seem to be. Use the layered method.");
        if (fit.RootMeanSquare > MostMisfit * (fit.Model.Rows.Measured.Max() - fit.Model.Rows.Measured.Min()))
            yield return new("poorFit", $"The model misses the flux by {fit.RootMeanSquare:G2} W/m2. Check the plate's direction and contact, and protocol.heatingStart.");
        if (byDuration.Any(point => point.Hours >= 0.7 * byDuration[^1].Hours && Math.Abs(point.RValue / fit.Resistance - 1) > MostDrift))
            yield return new("notSettled", $"R still moved by over {MostDrift * 100:0} % late in the test. Heat for longer.");
        if (Series.Gaps(test.Record[test.Inside][(test.Start - 1)..]).Any(gap => gap.End - gap.First > test.Samples(0.5) && gap.End <= test.Record.Count - test.Start))
            yield return new("gapInHeating", "The inside temperature is missing for over half an hour of the heating, and a straight line stands in for it. Repeat the test.");
    }
}
