using Wallflux.Domain.Methods.MultiFidelity;
using Wallflux.Tests.Support;

namespace Wallflux.Benchmarks;

internal static class MultiFidelityBenchmark
{
    public static void Run()
    {
        foreach (var (outerPlate, levels) in new[] { (true, 3), (false, 3), (true, 2) })
        {
            var options = new MultiFidelityOptions { Levels = MultiFidelityOptions.LevelNames[..levels] };
            var result = new MultiFidelityMethod().Estimate(HeatedPatchTest.Log(72, 72, outerPlate), options, new(Seed: 1, Threads: 2)).Result;
            var meta = ((MultiFidelityDetails)result.Details).MetaModel;
            Console.WriteLine(
                $"144 h, {(outerPlate ? "two plates" : "one plate"),-10}, {levels} levels: {result.Diagnostics.Seconds:0.0} s; R {result.RValue.Estimate:0.00} for {HeatedPatchTest.Resistance:0.00}; " +
                $"bulk ESS {result.Diagnostics.EssBulk:0}; design of {meta.DesignSize}; inner RMSE {meta.Accuracy[0].RootMeanSquare:0.000} W/m2 under noise of {meta.Accuracy[0].MeasurementNoise:0.00}");
        }

        Console.WriteLine($"Peak memory of the whole process: {Timing.PeakMegabytes():0} MB");
    }
}
