using System.Diagnostics;

namespace Wallflux.Benchmarks;

internal static class Timing
{
    /// <summary>The median over several runs, after one that warms the code.</summary>
    public static double Seconds(Action work, int runs = 5)
    {
        work();
        return Median(Enumerable.Range(0, runs).Select(_ =>
        {
            var began = Stopwatch.GetTimestamp();
            work();
            return Stopwatch.GetElapsedTime(began).TotalSeconds;
        }));
    }

    public static void Repeat(int times, Action work)
    {
        for (var i = 0; i < times; i++)
            work();
    }

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values.ToArray());

    public static double PeakMegabytes()
    {
        using var process = Process.GetCurrentProcess();
        return process.PeakWorkingSet64 / 1e6;
    }
}
