using Wallflux.Domain.Methods;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Benchmarks;

/// <summary>Every method on every suite of cases that it accepts, as Markdown tables.</summary>
internal static class MethodTable
{
    private static readonly (string Method, string Model)[] Variants = [("quadrupole", "A"), ("quadrupole", "B"), ("quadrupole", "C"), ("quadrupole", "semiInfinite"), ("arx", "A")];

    public static void Print(string[] args)
    {
        ValidationCase[] Suite(string name) => ValidationCase.In(Path.Combine(args[0], name));
        var (chamber, patch) = (Suite("chamber"), Suite("patch"));
        Print("Passive, first 72 h", [.. Suite("passive").Select(each => each.FirstHours(72))]);
        Print("Heated room, constant outside", [.. chamber.Where(each => each.Name.StartsWith("constant", StringComparison.Ordinal))], Variants);
        Print("Heated room, swinging outside", [.. chamber.Where(each => each.Name.StartsWith("swing", StringComparison.Ordinal))], Variants);
        Print("Heated patch, insulated walls", [.. patch.Where(each => each.Name.Contains("Insulated", StringComparison.Ordinal))]);
    }

    private static void Print(string title, ValidationCase[] cases, params (string Method, string Model)[] variants)
    {
        Console.WriteLine($"\n### {title} ({cases.Length} cases)\n\n| Method | Within 10 % | Within 20 % | Inside | Reliable | Wrong | Median half-width | CPU seconds |\n|---|---|---|---|---|---|---|---|");
        foreach (var method in MethodRegistry.Standard.All)
        {
            var name = method.Description.Name;
            var models = variants.Where(variant => variant.Method == name).Select(variant => variant.Model).ToArray();
            if (models.Length == 0)
                PrintRow($"`{name}`", method, "{}", cases);
            foreach (var model in models)
                PrintRow($"`{name}` {model}", method, $$"""{ "model": "{{model}}" }""", cases);
        }
    }

    private static void PrintRow(string label, IEstimationMethod method, string options, ValidationCase[] cases)
    {
        var before = Environment.CpuUsage.TotalTime;
        var runs = (
            from each in cases
            let result = Estimate(method, options, each)
            where result is not null
            let truth = each.TruthFor(result)
            select (Error: Math.Abs(result.RValue.Estimate / truth - 1), Inside: each.IsInside(result), Reliable: result.Verdict == Verdict.Reliable, HalfWidth: (result.RValue.Upper - result.RValue.Lower) / 2 / truth))
            .ToArray();
        if (runs.Length > 0)
        {
            Console.WriteLine(
                $"| {label} | {runs.Count(run => run.Error <= 0.1)} | {runs.Count(run => run.Error <= 0.2)} | {runs.Count(run => run.Inside)} | {runs.Count(run => run.Reliable)} | " +
                $"{runs.Count(run => run is { Reliable: true, Inside: false, Error: > 0.15 })} | {Timing.Median(runs.Select(run => run.HalfWidth)) * 100:0} % | " +
                $"{(Environment.CpuUsage.TotalTime - before).TotalSeconds / runs.Length:0.00} |");
        }
    }

    // A refusal counts as a miss.
    private static EstimationResult? Estimate(IEstimationMethod method, string options, ValidationCase each)
    {
        try
        {
            return method.Estimate(each.Survey, WallfluxJson.Read(options, method.OptionsType), new(Seed: 1)).Result;
        }
        catch (UnusableDataException)
        {
            return null;
        }
    }
}
