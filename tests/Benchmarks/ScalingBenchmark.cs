using System.Runtime.CompilerServices;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Layered;
using static Wallflux.Domain.Inference.LaneMath;
using static Wallflux.Tests.Support.SimulatedWalls;

namespace Wallflux.Benchmarks;

internal static class ScalingBenchmark
{
    private const int Accumulators = 10, PeakSteps = 2_000_000;

    public static void Run()
    {
        var (day, week, dense, usual) = (Seconds(24, 600, 2), Seconds(168, 600, 2), Seconds(72, 60, 2), Seconds(72, 600, 2));
        Console.WriteLine($"7 days over 1 day: {week / day:0.00} ({week:0.00} s and {day:0.00} s)");
        Console.WriteLine($"Ten times the rows: {dense / usual:0.00} ({dense:0.00} s and {usual:0.00} s)");
        Console.WriteLine($"Two cores over one: {Seconds(72, 600, 1) / usual:0.00} times as fast");
        KernelAgainstPeak();
    }

    // The noise is scaled so that every step carries the same information.
    private static Survey Test(double hours, double step) => SurveyOf(
        (Winter(Insulated) with { StepSeconds = step, FluxNoise = 0.2 * Math.Sqrt(600 / step), TemperatureNoise = 0.02 * Math.Sqrt(600 / step) }).Log(hours, new(1), OnePlate),
        WallType.InternallyInsulated);

    private static double Seconds(double hours, double step, int threads)
    {
        var (survey, seed) = (Test(hours, step), 0);
        return Timing.Seconds(() => RunLayered(survey, seed: seed++, threads: threads), runs: 9);
    }

    private static void KernelAgainstPeak()
    {
        const int repeats = 5000, columns = 16;
        var survey = Test(72, 600);
        var (digest, likelihood) = (LayeredMethod.Digest(survey, new()), FirstFit(survey).Likelihood);
        var (scores, plate, filters) = (new Lanes[likelihood.Dimension], digest.Plates[0], digest.Bank.Count);
        var seconds = Timing.Seconds(() => Timing.Repeat(repeats, () => likelihood.LogLikelihood(scores))) / repeats;

        // The matrix products and the noise filter; the exponentials, roots and divisions are left out of the count.
        var operations = plate.Responses.Length + 12 * plate.Decays[0].Sum(tile => tile.Length) + 2 * filters * LaneProducts.Padded(filters, 8)
            + plate.Count * (columns * (columns + LaneProducts.Tile) / 2 + 6 * columns);
        var peak = Accumulators * (double)PeakSteps / Timing.Seconds(() => Saturate(All(1e-9)));
        Console.WriteLine($"The likelihood runs at {operations / seconds / peak * 100:0} % of the core's {peak * Width / 1e9:0} billion multiply-adds a second");
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Lanes Saturate(Lanes x)
    {
        Lanes a = x, b = 2 * x, c = 3 * x, d = 4 * x, e = 5 * x, f = 6 * x, g = 7 * x, h = 8 * x, i = 9 * x, j = 10 * x;
        for (var step = 0; step < PeakSteps; step++)
        {
            (a, b, c, d, e) = (MulAdd(x, x, a), MulAdd(x, x, b), MulAdd(x, x, c), MulAdd(x, x, d), MulAdd(x, x, e));
            (f, g, h, i, j) = (MulAdd(x, x, f), MulAdd(x, x, g), MulAdd(x, x, h), MulAdd(x, x, i), MulAdd(x, x, j));
        }

        return a + b + c + d + e + f + g + h + i + j;
    }
}
