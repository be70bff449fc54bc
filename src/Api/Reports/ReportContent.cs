using System.Text.Json;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Api.Reports;

/// <summary>The report's sections: first what a client asks, then the evidence, then what a checker needs.</summary>
internal sealed class ReportContent(Findings findings, ChosenEstimation chosen, Units units)
{
    private static readonly string Product = $"Wallflux {typeof(ReportContent).Assembly.GetName().Version?.ToString(3)}";

    private readonly EstimationResult result = chosen.Result;
    private readonly TestDescription test = new(findings, chosen, units);

    private bool IsBound => result.Verdict == Verdict.LowerBound;

    private bool IsWholeWall => result.Scope == ResultScope.WholeWall;

    public Report Describe(DateTimeOffset now) => new(
        "In-situ thermal measurement report",
        findings.Campaign.Name,
        $"{(findings.IsSimulated ? "Simulated data. " : "")}Issued {Units.Time(now)} by {Product}. Campaign {findings.Campaign.Id}",
        [
            .. Summary().OfType<Block>(),
            .. Section("Site and wall", test.SiteAndWall()),
            .. Section("Measurement", [.. test.Measurement(), Show(findings.SeriesPlot(units))]),
            .. Section("Data quality", test.Quality()),
            .. Section("Method", Method()),
            .. Section("Result in detail", Detail()),
            .. Section("Uncertainty", Uncertainty()),
            .. Section("ISO 9869-1 checks", IsoChecks()),
            .. Section("Comparison of methods", Comparison()),
            .. Section("Assumptions", [new Bullets([.. test.Assumptions()])]),
            .. Section("To reproduce this result", Reproduction()),
        ]);

    /// <summary>Nothing, where a section has nothing to say.</summary>
    private static Block[] Section(string heading, IEnumerable<Block?> blocks) =>
        blocks.OfType<Block>().Where(block => block is not (Table { Rows.Count: 0 } or Bullets { Items.Count: 0 })).ToArray() is { Length: > 0 } kept ? [new Heading(heading), .. kept] : [];

    private static Figure? Show(Plot? plot) => plot is null ? null : new(plot);

    private static (string, string, string) Key(string label, DisplayUnit unit, Quantity quantity) => (label, unit.Format(quantity), $"95 % interval {unit.Range(quantity)}");

    // The advice's own message speaks to a surveyor whose sensors are still up.
    private static string? Sufficiency(StopAdvice? advice) => advice?.State switch
    {
        StopState.Reached => $"The test was long enough: it gives U to within ±{Units.Percent(advice.Precision.HalfWidth)}.",
        StopState.MoreTime => $"A longer test would give a better result. A sound ±{Units.Percent(advice.WantedPrecision)} on U needs more time than this one had.",
        StopState.SensorLimited => $"A longer test would not bring U to within ±{Units.Percent(advice.WantedPrecision)}: the sensors' own uncertainty sets the limit.",
        _ => null,
    };

    private IEnumerable<Block?> Summary()
    {
        if (findings.IsSimulated)
            yield return new Paragraph("Simulated data: this record was computed, not measured. It describes no real wall.", Emphasis.Notice);
        if (chosen.Estimation.DataVersion < findings.Campaign.DataVersion)
            yield return new Paragraph("Readings were added after this result was computed, and it does not use them. The notes on data quality cover them too.", Emphasis.Notice);
        yield return new Paragraph(units.Sentence(result), Emphasis.Lead);
        (string, string, string) verdict = ("Verdict", Labels.Of(result.Verdict), $"From {Units.Duration(test.Window.DurationSeconds)} of readings");
        yield return new KeyFigures(
            IsBound ? [("U-value, air to air", $"≤ {units.U.Format(result.UValue.Upper)}", "An upper limit only"), ("R-value, surface to surface", $"≥ {units.R.Format(result.RValue.Lower)}", "A lower limit only"), verdict]
            : IsWholeWall ? [Key("U-value, air to air", units.U, result.UValue), Key("R-value, surface to surface", units.R, result.RValue), verdict]
            : [Key("R-value of the inner insulation system", units.R, result.RValue), verdict]);
        yield return Target();
        if (findings.Results.Comparison.Methods.Any(method => !method.Agrees && method.Verdict == Verdict.Reliable))
            yield return new Paragraph("Two methods disagree about this wall. See the comparison of methods before relying on the result.", Emphasis.Notice);
        if (result.Warnings.Count > 0)
            yield return new Bullets([.. result.Warnings.Select(warning => Labels.ForClient(warning.Message))]);
    }

    private Paragraph? Target()
    {
        if (findings.Spec.Wall.TargetUValue is not { } target || result.ProbabilityOfMeetingTarget is not { } chance)
            return null;
        var judgement = !IsWholeWall ? "This test does not see the whole wall, so it cannot judge that."
            : IsBound ? (result.UValue.Upper <= target ? "The wall meets it even at the upper limit." : "This test cannot tell whether the wall meets it.")
            : $"The chance that the wall meets it is {Units.Chance(chance)}{(result.Verdict == Verdict.Reliable ? "" : ", but the test is inconclusive")}.";
        return new($"The target is a U-value of at most {units.U.Format(target)}. {judgement}");
    }

    private IEnumerable<Block?> Method() =>
    [
        Table.Facts(("Method", chosen.Method?.Title ?? chosen.Estimation.Method), ("What it does", chosen.Method?.Summary), ("Source", chosen.Method?.Source)),
        Show(findings.FitPlot(units)),
    ];

    private IEnumerable<Block?> Detail()
    {
        if (IsBound)
            yield return new Paragraph("The test was too short for heat to cross the wall. The figures below rest partly on what is usual for such walls; only the lower limit of R is measured.");
        var dynamics = chosen.Layered?.Dynamics;
        (string Name, DisplayUnit Unit, Quantity? Value)[] rows =
        [
            ("U-value, air to air", units.U, IsWholeWall ? result.UValue : null),
            (IsWholeWall ? "R-value, surface to surface" : "R-value of the insulation system", units.R, result.RValue),
            ("Heat capacity", units.HeatCapacity, result.HeatCapacity),
            ("Decrement factor (ISO 13786)", new(""), dynamics?.DecrementFactor),
            ("Time shift (ISO 13786)", new("h"), dynamics?.TimeShiftHours),
        ];
        yield return new Table(
            [("Quantity", 0.33), ("Estimate", 0.24), ("95 % interval", 0.2), ("Without sensor errors", 0.23)],
            [
                .. from row in rows
                   let value = row.Value
                   where value is not null
                   select new[] { row.Name, row.Unit.Format(value), row.Unit.Range(value), value.Statistical is { } inner ? row.Unit.Range(new(value.Estimate, inner.Lower, inner.Upper)) : "–" },
            ]);
        yield return Show(findings.PosteriorPlot(units));
        if (chosen.Layered is { Structures: [var best, _, ..] })
            yield return new Paragraph($"The build-up that fits best is: {Labels.Words(best.Name)} (probability {Units.Chance(best.Probability)}). It is inferred from the readings, not seen.");
        yield return Show(findings.LayersPlot(units));
    }

    private IEnumerable<Block?> Uncertainty() =>
    [
        Show(findings.UncertaintyPlot()),
        Show(findings.DurationPlot(units)),
        findings.Results.SummaryEstimationId == chosen.Estimation.Id && Sufficiency(findings.Results.Stopping) is { } judgement ? new Paragraph(judgement) : null,
    ];

    private IEnumerable<Block?> IsoChecks()
    {
        if (findings.IsoAverage is not { } average)
        {
            return [new Paragraph(findings.Spec.Protocol.Kind == ProtocolKind.Passive
                ? "The standard's average method has given no result for these readings, so its conditions for ending a test were not checked."
                : "The standard's conditions for ending a test are meant for a wall that is not heated for the test, so they do not apply.")];
        }

        var met = average.Checks.Count(check => check.Passed);
        var bearing = chosen.Estimation.Method == FindingsLoader.Average ? "" : " They judge the plain average; the method of this report has checks of its own.";
        return
        [
            new Paragraph($"From {Units.Time(average.From)} to {Units.Time(average.To)}, the readings meet {met} of the standard's {average.Checks.Count} conditions for ending a test.{bearing}"),
            new Table(
                [("Condition", 0.54), ("Found", 0.17), ("Limit", 0.17), ("Outcome", 0.12)],
                [.. average.Checks.Select(Labels.Check).Select(check => new[] { check.Condition, check.Found, check.Limit, check.Outcome })]),
        ];
    }

    private IEnumerable<Block?> Comparison()
    {
        if (findings.MethodsPlot(units) is not { } plot)
            return [];
        var methods = findings.Results.Comparison.Methods;
        return
        [
            new Figure(plot),
            new Table(
                [("Method, latest run", 0.22), ($"U ({units.U.Symbol})", 0.3), ("Verdict", 0.22), ($"Agrees with {methods[0].Method}", 0.26)],
                [
                    .. methods.Select(method => new[]
                    {
                        method.Method,
                        method.Scope != ResultScope.WholeWall ? "Inner layers only"
                            : method.Verdict == Verdict.LowerBound ? $"At most {units.U.Number(method.UValue.Upper)}"
                            : $"{units.U.Number(method.UValue)} ({units.U.Range(method.UValue)})",
                        Labels.Of(method.Verdict),
                        method == methods[0] ? "–" : method.Agrees ? "Yes" : "No",
                    }),
                ]),
        ];
    }

    private IEnumerable<Block?> Reproduction()
    {
        var (run, diagnostics) = (chosen.Estimation, result.Diagnostics);
        var options = run.Options.Read().Where(option => option.Value.ValueKind != JsonValueKind.Null).Select(option => $"{option.Key} = {option.Value.GetRawText()}");
        yield return Table.Facts(
        [
            .. findings.Campaign.Files.Where(file => file.DataVersion <= run.DataVersion).Select(file => ("File and its SHA-256", (string?)$"{file.Name} ({file.Bytes:N0} bytes)\n{file.Sha256}")),
            ("Method", $"{run.Method}, version {run.MethodVersion}"),
            ("Options", string.Join(", ", options)),
            ("Window", run is { From: null, To: null } ? "The whole record" : $"{test.Window.Start:s}Z to {test.Window.End:s}Z"),
            ("Seed", $"{run.Seed}"),
            ("Sampler", diagnostics is { RHat: { } rHat, EssBulk: { } size } ? $"R-hat {rHat:0.000}, effective sample size {size:N0}" : null),
            ("Estimation", $"{run.Id}, on data version {run.DataVersion}"),
            ("Computed", run.FinishedAt is { } finished ? Units.Time(finished) : null),
            ("Report written by", Product),
        ]);
    }
}
