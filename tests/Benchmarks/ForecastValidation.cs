using Wallflux.Domain.Results;
using Wallflux.Tests.Support;

namespace Wallflux.Benchmarks;

/// <summary>The forecast of how long a test needs, against what the same record went on to give.</summary>
internal static class ForecastValidation
{
    private static readonly double[] Cuts = [24, 48, 72, 110, 168];

    public static void Run(string[] args)
    {
        var courses = ValidationCase.In(args[0]).Select(each =>
            Cuts.Select(hours => SimulatedWalls.RunLayered(each.FirstHours(hours).Survey, new() { ByDuration = false }).Result.Precision!).ToArray()).ToArray();
        foreach (var wanted in (double[])[0.1, 0.05])
        {
            var forecasts = (
                from course in courses
                from now in course.Take(3).TakeWhile(precision => precision.HalfWidth > wanted)
                select (Forecast: now.HoursToReach(wanted), Actual: HoursTaken(course, wanted))).ToArray();
            var ratios = forecasts.Where(each => each is { Forecast: not null, Actual: not null }).Select(each => each.Forecast!.Value / each.Actual!.Value).ToArray();
            var beyond = forecasts.Where(each => each is { Forecast: not null, Actual: null }).ToArray();
            var never = forecasts.Where(each => each.Forecast is null).ToArray();
            Console.WriteLine(
                $"±{wanted * 100:0} %: reached within the week after {ratios.Length} forecasts; forecast over actual duration has median {Timing.Median(ratios):0.00}, " +
                $"{ratios.Count(ratio => ratio is > 1 / 1.5 and < 1.5)} within a factor of 1.5 and {ratios.Count(ratio => ratio is > 0.5 and < 2)} within 2. " +
                $"Not reached after {beyond.Length}, of which {beyond.Count(each => each.Forecast > Cuts[^1])} had said over a week. " +
                $"\"More time will not help\" {never.Length} times, wrongly in {never.Count(each => each.Actual is not null)}.");
        }
    }

    // Interpolated between cuts, in logarithms.
    private static double? HoursTaken(Precision[] course, double wanted) => course.Zip(course.Skip(1))
        .Where(step => step.First.HalfWidth > wanted && step.Second.HalfWidth <= wanted)
        .Select(step => (double?)step.First.Hours * Math.Pow(step.Second.Hours / step.First.Hours, Math.Log(step.First.HalfWidth / wanted) / Math.Log(step.First.HalfWidth / step.Second.HalfWidth)))
        .FirstOrDefault();
}
