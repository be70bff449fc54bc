using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Layered.Likelihood;
using Wallflux.Domain.Methods.Priors;

namespace Wallflux.Domain.Methods.Layered.Reporting;

/// <summary>What the most probable structure would have given had the test ended earlier. Each comes from a small cloud, and so is rough.</summary>
internal static class EarlierEnds
{
    private const int Particles = 192;
    private const double LeastHours = 3;

    private static readonly double[] Shares = [0.25, 0.5, 0.75];

    public static IEnumerable<DurationEstimate> Of(RecordDigest whole, Structure structure, LayeredOptions options, EstimationContext context)
    {
        var (record, first) = (whole.Record, whole.HeatingStart ?? 0);
        var estimates = new DurationEstimate?[Shares.Length];
        Parallel.For(0, Shares.Length, context.Parallelism, i =>
        {
            var count = first + (int)(Shares[i] * (record.Count - first));
            if (Shares[i] * whole.TestHours < LeastHours || TryDigest(whole, count, options) is not { } digest)
                return;
            var random = new RandomStream(context.Seed).Fork(-3 - i);
            var fit = new StructureFit(digest, structure, random, (context with { Threads = 1 }).Parallelism);
            fit.Temper(Particles, _ => context.Cancellation.ThrowIfCancellationRequested());
            var errors = new SystematicErrors(digest, fit.CloudDraws(), random.Fork(-1));
            estimates[i] = new(digest.TestHours, errors.Summarise(draw => draw.Resistance, 1), errors.UValue);
        });
        return estimates.OfType<DurationEstimate>();
    }

    private static RecordDigest? TryDigest(RecordDigest whole, int count, LayeredOptions options)
    {
        try
        {
            return LayeredMethod.Digest(whole.Survey with { Record = whole.Record.Slice(0, count) }, options, whole.UnexplainedFlux);
        }
        catch (UnusableDataException)
        {
            return null;
        }
    }
}
