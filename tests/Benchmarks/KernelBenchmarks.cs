using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Layered.Likelihood;
using static Wallflux.Tests.Support.SimulatedWalls;

namespace Wallflux.Benchmarks;

/// <summary>Times are for one wall, though eight are evaluated at once.</summary>
[Config(typeof(InThisProcess))]
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private readonly WallLikelihood passive = FirstFit(SurveyOf(Winter(Insulated).Log(72, new(1), OnePlate), WallType.InternallyInsulated)).Likelihood;
    private readonly WallLikelihood patch = FirstFit(PatchTest(Insulated, WallType.InternallyInsulated)).Likelihood;
    private readonly Lanes[] scores = new Lanes[64];

    [Benchmark(OperationsPerInvoke = LaneMath.Width)]
    public Lanes PassiveLikelihood() => passive.LogLikelihood(scores.AsSpan(0, passive.Dimension));

    [Benchmark(OperationsPerInvoke = LaneMath.Width)]
    public Lanes PatchLikelihood() => patch.LogLikelihood(scores.AsSpan(0, patch.Dimension));

    [Benchmark(OperationsPerInvoke = LaneMath.Width)]
    public void Admittances()
    {
        passive.Read(scores.AsSpan(0, passive.Dimension));
        passive.Wall.Solve();
    }

    internal sealed class InThisProcess : ManualConfig
    {
        public InThisProcess() => AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance));
    }
}
