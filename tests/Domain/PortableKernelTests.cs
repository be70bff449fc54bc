using System.Diagnostics;
using System.Globalization;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference.Tempering;
using Wallflux.Domain.Methods.Lumped;
using static Wallflux.Tests.Support.SimulatedWalls;

namespace Wallflux.Domain.Tests;

public class PortableKernelTests
{
    private const string OutputSetting = "WALLFLUX_KERNEL_OUTPUT";

    // The runtime chooses its instructions at start, so the test runs itself again in a second process.
    [Fact]
    public async Task The_kernels_give_the_same_answers_with_hardware_vectors_switched_off()
    {
        var (values, stop) = (KernelValues(), TestContext.Current.CancellationToken);
        if (Environment.GetEnvironmentVariable(OutputSetting) is { } output)
        {
            Assert.False(System.Numerics.Vector.IsHardwareAccelerated);
            await File.WriteAllLinesAsync(output, values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)), stop);
            return;
        }

        var file = Path.GetTempFileName();
        var start = new ProcessStartInfo("dotnet", [typeof(PortableKernelTests).Assembly.Location, "-class", typeof(PortableKernelTests).FullName!]) { RedirectStandardOutput = true };
        (start.Environment[OutputSetting], start.Environment["DOTNET_EnableHWIntrinsic"]) = (file, "0");
        using var child = Process.Start(start)!;
        var log = await child.StandardOutput.ReadToEndAsync(stop);
        var portable = await File.ReadAllLinesAsync(file, stop);
        File.Delete(file);

        Assert.True(portable.Length == values.Length, log);
        Assert.All(values.Zip(portable), pair => Assert.Equal(pair.First, double.Parse(pair.Second, CultureInfo.InvariantCulture), 1e-4 * Math.Abs(pair.First)));
    }

    private static double[] KernelValues()
    {
        var passive = SurveyOf(Winter(Brick).Log(48, new(1), [.. OnePlate, ChannelRole.ExteriorHeatFlux]), WallType.SolidMasonry);
        var lumped = new LumpedMethod().Estimate(passive, new LumpedOptions { Masses = 2, Inference = LumpedInference.Map, Noise = LumpedNoise.Published }, new(1));
        return [.. LogLikelihoods(passive), .. LogLikelihoods(PatchTest(Insulated, WallType.InternallyInsulated)), lumped.Result.RValue.Estimate];
    }

    private static IEnumerable<double> LogLikelihoods(Survey survey)
    {
        var likelihood = FirstFit(survey).Likelihood;
        var scores = new Lanes[likelihood.Dimension];
        new LaneRandom(new(1)).FillNormal(scores);
        var values = likelihood.LogLikelihood(scores);
        return Enumerable.Range(0, Lanes.Count).Select(lane => values[lane]);
    }
}
