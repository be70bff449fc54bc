using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Layered;
using Wallflux.Domain.Physics;
using Wallflux.Tests.Support;
using static Wallflux.Tests.Support.SimulatedWalls;

namespace Wallflux.Benchmarks;

internal static class LayeredBenchmark
{
    public static void Run()
    {
        var (brick, insulated) = (Winter(Brick).Log(72, new(1), OnePlate), Winter(Insulated).Log(72, new(1), OnePlate));
        Estimate("brick, typed", SurveyOf(brick, WallType.SolidMasonry));
        Console.WriteLine($"Peak memory of the whole process so far: {Timing.PeakMegabytes():0} MB");
        Estimate("insulated, typed", SurveyOf(insulated, WallType.InternallyInsulated));
        Estimate("insulated, type unknown", SurveyOf(insulated));
        Estimate("brick, two plates", SurveyOf(Winter(Brick).Log(72, new(1), [.. OnePlate, ChannelRole.ExteriorHeatFlux]), WallType.SolidMasonry));
        Estimate("24 h patch, insulated", PatchTest(Insulated, WallType.InternallyInsulated));
        Console.WriteLine($"Peak memory of the whole process: {Timing.PeakMegabytes():0} MB");
        AgainstFiniteElements(SurveyOf(insulated, WallType.InternallyInsulated));
    }

    private static void Estimate(string name, Survey survey)
    {
        var runs = Enumerable.Range(0, 8).Select(seed => RunLayered(survey, seed: seed).Result.Diagnostics).ToArray();
        Console.WriteLine(
            $"{name,-24} first {runs[0].Seconds:0.00} s, then median {Timing.Median(runs.Skip(1).Select(run => run.Seconds)):0.00} s; " +
            $"least bulk ESS {runs.Min(run => run.EssBulk):0}; median {Timing.Median(runs.Select(run => (double)run.Evaluations!)):0} likelihoods");
    }

    private static void AgainstFiniteElements(Survey survey)
    {
        const int repeats = 2000;
        var fit = FirstFit(survey);
        var scores = new Lanes[fit.Likelihood.Dimension];
        var fast = Timing.Seconds(() => Timing.Repeat(repeats, () => fit.Likelihood.LogLikelihood(scores))) / repeats / LaneMath.Width;

        fit.Likelihood.Read(scores);
        Layer[] layers = new WallDraw(fit.Structure, fit.Likelihood.Wall, 0).Slices;
        var weather = Winter(layers);
        var response = new FilterResponse(layers, weather.Inside, weather.Outside, Step: 600, Count: 432, Block: 6);
        var exact = response.ByElements(128, 120);
        var error = FilterResponse.RelativeError(response.ByFilters(), exact);
        var (elements, substeps) = (
            from count in (int[])[1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64]
            from steps in (int[])[1, 2, 3, 4, 6, 8, 12, 20, 40]
            orderby count * steps
            select (count, steps)).First(mesh => FilterResponse.RelativeError(response.ByElements(mesh.count, mesh.steps), exact) <= error);
        var temperatures = response.Sample(substeps);
        var slow = Timing.Seconds(() => Timing.Repeat(200, () => response.March(elements, substeps, temperatures))) / 200;
        Console.WriteLine(
            $"One likelihood: {fast * 1e6:0.00} us, with a flux error of {error * 100:0.000} %. The cheapest finite-element march as accurate " +
            $"({elements} elements a layer, {600 / substeps} s steps): {slow * 1e6:0} us, {slow / fast:0} times as long.");
    }
}
