using Wallflux.Domain.Methods.Lumped;
using Wallflux.Infrastructure.Importing;

namespace Wallflux.Benchmarks;

internal static class LumpedBenchmark
{
    public static void Run(string[] args)
    {
        var record = Importer.Import([new("record.csv", File.ReadAllBytes(args[0]))], new(), default).Record;
        var options = new LumpedOptions { Masses = 2, Noise = LumpedNoise.Published, Draws = 40_000 };
        foreach (var threads in (int[])[2, 1])
        {
            var rates = Enumerable.Range(0, 10)
                .Select(seed => new LumpedMethod().Estimate(new(record), options, new(seed, threads)).Result.Diagnostics)
                .Select(run => run.EssBulk!.Value / run.Seconds)
                .ToArray();
            Console.WriteLine($"{threads} thread(s): {Timing.Median(rates.Skip(1)):N0} effective samples a second; {rates[0]:N0} on the first run");
        }
    }
}
