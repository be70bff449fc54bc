using Wallflux.Domain;
using Wallflux.Domain.Results;

namespace Wallflux.Api.Estimations;

/// <summary>The latest result of each method, side by side.</summary>
/// <param name="Methods">Best-ranked first.</param>
/// <param name="Disagreement">Whether any method's R conflicts with that of the first.</param>
internal sealed record MethodComparison(IReadOnlyList<ComparedMethod> Methods, bool Disagreement, IReadOnlyList<Warning> Warnings)
{
    /// <param name="latest">One successful run of each method, best-ranked first.</param>
    public static MethodComparison Of(IEnumerable<EstimationView> latest)
    {
        var runs = latest.Select(run => (Run: run, Result: run.Result!.Read())).ToArray();
        ComparedMethod[] methods =
        [
            .. runs.Select(each => new ComparedMethod(
                each.Run.Method, each.Run.Id, each.Run.DataVersion, each.Result.Scope, each.Result.Verdict, each.Result.RValue, each.Result.UValue, each.Result.AgreesWith(runs[0].Result))),
        ];
        Warning[] warnings = [.. methods.Where(method => !method.Agrees).Select(method => Explain(method, methods[0]))];
        return new(methods, warnings.Length > 0, warnings);
    }

    private static Warning Explain(ComparedMethod other, ComparedMethod first) => new(
        "methodsDisagree",
        $"{other.Method} gives R = {other.RValue.Estimate:G3} m2K/W and {first.Method} gives {first.RValue.Estimate:G3}, and their intervals do not meet. " +
        (other.Verdict == Verdict.Reliable
            ? "Check that both saw the same period, read their warnings, and measure for longer before relying on either."
            : $"The {other.Method} result is not reliable; its warnings say why."));
}

/// <param name="Agrees">Whether R's statistical interval meets that of the best-ranked method.</param>
internal sealed record ComparedMethod(string Method, Guid EstimationId, int DataVersion, ResultScope Scope, Verdict Verdict, Quantity RValue, Quantity UValue, bool Agrees);
