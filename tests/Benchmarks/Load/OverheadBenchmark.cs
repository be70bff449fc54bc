using System.Diagnostics;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Benchmarks.Load;

/// <summary>From the upload of a 72 h record to its result, less the estimation's own time.</summary>
internal static class OverheadBenchmark
{
    private const int Runs = 15;

    public static void Run()
    {
        var overheads = ScratchDatabase.UseAsync(MeasureAsync).GetAwaiter().GetResult();
        Console.WriteLine($"Upload to result, beyond the estimation: first {overheads[0]:0.000} s, then median {Timing.Median(overheads.Skip(1)):0.000} s and at most {overheads.Skip(1).Max():0.000} s");
    }

    private static async Task<List<double>> MeasureAsync(string database)
    {
        await using var service = ServiceProcess.On(database);
        var (api, overheads) = (await service.ConnectAsync(), new List<double>());
        while (overheads.Count < Runs)
        {
            var clock = Stopwatch.StartNew();
            var campaign = await api.UploadAsync(spec: "{}");
            var results = await api.GetAsync($"{campaign}/results");
            while (results.Text("state") is "queued" or "running")
            {
                await Task.Delay(25);
                results = await api.GetAsync($"{campaign}/results");
            }

            overheads.Add(clock.Elapsed.TotalSeconds - results.Number("summary.diagnostics.seconds"));
        }

        return overheads;
    }
}
