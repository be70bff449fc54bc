using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Results;

/// <summary>What changed between two tests of one wall. Their errors are taken as independent, which is cautious if the sensors were the same.</summary>
/// <param name="RValueGain">After less before, m2K/W.</param>
/// <param name="UValueFall">Before less after, W/m2K.</param>
/// <param name="RelativeUValueFall">As a share of U before.</param>
/// <param name="ProbabilityOfImprovement">That U fell, from 0 to 1.</param>
public sealed record RetrofitEffect(Quantity RValueGain, Quantity UValueFall, Quantity RelativeUValueFall, double ProbabilityOfImprovement, IReadOnlyList<Warning> Warnings)
{
    private const int Pairs = 20_000;

    public static RetrofitEffect Of(MethodOutput before, MethodOutput after)
    {
        ArgumentNullException.ThrowIfNull(before);
        ArgumentNullException.ThrowIfNull(after);
        var random = new RandomStream(1);
        var (drawBefore, drawAfter) = (Sampler(before, random), Sampler(after, random));
        var pairs = Enumerable.Range(0, Pairs).Select(_ => (Before: drawBefore(), After: drawAfter())).ToArray();
        return new(
            Quantity.Of([.. pairs.Select(pair => pair.After.R - pair.Before.R)]),
            Quantity.Of([.. pairs.Select(pair => pair.Before.U - pair.After.U)]),
            Quantity.Of([.. pairs.Select(pair => 1 - pair.After.U / pair.Before.U)]),
            pairs.Average(pair => pair.After.U < pair.Before.U ? 1.0 : 0),
            [.. Doubts(before.Result, "before"), .. Doubts(after.Result, "after")]);
    }

    private static IEnumerable<Warning> Doubts(EstimationResult result, string when)
    {
        if (result.Verdict != Verdict.Reliable)
            yield return new("resultNotReliable", $"The result from {when} the retrofit is not reliable, so neither is the difference. Read its warnings.");
        if (result.Scope != ResultScope.WholeWall)
            yield return new("partOfWall", $"The result from {when} the retrofit covers only the inner layers. Run the layered method on that campaign.");
    }

    // A method without draws of U is taken as log-normal on each side of its estimate.
    private static Func<(double R, double U)> Sampler(MethodOutput output, RandomStream random)
    {
        if (output.Draws?.Columns is [var r, ..] columns && columns.FirstOrDefault(column => column.Name == "uValue") is { } u)
            return () => random.Index(r.Values.Length) is var i ? (r.Values[i], u.Values[i]) : default;
        static double At(Quantity quantity, double score) =>
            quantity.Estimate * Math.Pow(Math.Max(score > 0 ? quantity.Upper : quantity.Lower, 1e-6) / quantity.Estimate, Math.Abs(score) / Methods.ResistanceEstimate.Z95);
        return () =>
        {
            var score = random.Normal();
            return (At(output.Result.RValue, score), At(output.Result.UValue, -score));
        };
    }
}
