namespace Wallflux.Domain.Methods.IsoAverage;

/// <summary>ISO 9869-1's conditions for ending a test, each with its figure.</summary>
internal static class EndOfTest
{
    public const double Agreement = 0.05;
    private const double LeastHours = 72;
    private const int LeastNights = 3;

    public static EndOfTestCheck[] ForHeavyElement(RunningSums sums, double stepSeconds, EndOfTestCheck storedHeat)
    {
        var perDay = 86400 / stepSeconds;
        var hours = sums.Count * stepSeconds / 3600;
        var dayEarlier = sums.Count - (int)Math.Round(perDay);
        var twoThirds = (int)Math.Round(Math.Floor(2 * (sums.Count + 1) / perDay / 3) * perDay);
        return
        [
            new("duration", (sums.Count + 1) * stepSeconds >= LeastHours * 3600, hours, LeastHours, "Hours averaged."),
            Within(
                "lastDay",
                dayEarlier > 0 ? sums.Resistance / sums.Over(0, dayEarlier) - 1 : null,
                "R against its value 24 h earlier."),
            Within(
                "firstAgainstLast",
                twoThirds > 0 ? sums.Over(0, twoThirds) / sums.Over(sums.Count - twoThirds, sums.Count) - 1 : null,
                "R over the first INT(2D/3) days against R over the last as many."),
            storedHeat,
        ];
    }

    public static EndOfTestCheck[] ForLightElement(RunningSums sums, List<(int First, int End)> nights)
    {
        var latest = nights.TakeLast(LeastNights).Select(night => sums.Over(night.First, night.End)).ToArray();
        return
        [
            new("nights", nights.Count >= LeastNights, nights.Count, LeastNights, "Nights averaged."),
            Within(
                "nightsAgree",
                latest.Length > 1 ? latest.Max(night => Math.Abs(night / latest.Average() - 1)) : null,
                "The largest departure of the last three nights' R from their mean."),
        ];
    }

    public static EndOfTestCheck Within(string name, double? share, string basis) => share is { } value && double.IsFinite(value)
        ? new(name, Math.Abs(value) <= Agreement, value, Agreement, basis)
        : new(name, false, null, Agreement, basis);

    public static Warning Explain(EndOfTestCheck check) => check switch
    {
        { Name: "duration" } => new("testTooShort", $"The average covers {check.Value:0.#} h and needs {LeastHours} h or more. Keep logging."),
        { Name: "nights" } => new("testTooShort", $"The average covers {check.Value:0} nights and needs {LeastNights} or more. Keep logging."),
        { Name: "storedHeat", Value: { } share } => new(
            "storedHeat",
            $"The wall {(share > 0 ? "stored" : "released")} heat equal to {Math.Abs(share) * 100:0} % of what passed through it, and the limit is 5 %. " +
            "The average is biased by as much: keep logging until the wall is back at its starting temperature, or use a dynamic method."),
        { Name: "storageCorrection", Value: { } share } => new(
            "storedHeat", $"The storage correction is so large that it leaves {share * 100:0} % of the heat in doubt, and the limit is 5 %. Keep logging, or use a dynamic method."),
        { Value: { } share } => new(
            "notSettled", $"The average has not settled. {check.Basis.TrimEnd('.')}: {Math.Abs(share) * 100:0.#} %, and the limit is 5 %. Keep logging."),
        _ => new("checkNotPossible", $"The record does not allow the {check.Name} check. {check.Basis} Keep logging."),
    };
}
