using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Tempering;
using Wallflux.Domain.Methods.Layered.Likelihood;
using Wallflux.Domain.Methods.Priors;

namespace Wallflux.Domain.Methods.Layered;

/// <summary>Draws from a mixture of structures, each weighed by its evidence.</summary>
/// <param name="Fits">The most probable first.</param>
/// <param name="Draws">One chain after another.</param>
internal sealed record LayeredPosterior(IReadOnlyList<StructureFit> Fits, WallDraw[] Draws, double LogEvidence)
{
    private const int Particles = 1024, ScoutParticles = 256;

    // A scout's evidence is rough, so a structure is dropped only when it trails by this many log units.
    private const double HopelessLogOdds = 9;

    public long Evaluations => Fits.Sum(fit => fit.Evaluations);

    public static LayeredPosterior Sample(RecordDigest digest, int draws, EstimationContext context)
    {
        var random = new RandomStream(context.Seed);
        StructureFit[] fits =
        [
            .. Structures.For(digest.Survey.Wall, digest.Survey.Sensors)
                .Select((structure, i) => new StructureFit(digest, structure, random.Fork(i), context.Parallelism)),
        ];
        var (contenders, done) = (fits, 0.02);
        if (fits.Length > 2)
        {
            Temper(fits, ScoutParticles, context, done, done = 0.25);
            contenders = [.. fits.Where(fit => fit.LogWeight > fits.Max(other => other.LogWeight) - HopelessLogOdds)];
        }

        Temper(contenders, Particles, context, done, 0.6);
        var best = fits.Max(fit => fit.LogWeight);
        var total = fits.Sum(fit => Math.Exp(fit.LogWeight - best));
        foreach (var fit in fits)
            fit.Probability = Math.Exp(fit.LogWeight - best) / total;
        fits = [.. fits.OrderByDescending(fit => fit.Probability)];
        return new(fits, Mix(fits, draws, random.Fork(-1), context), best + Math.Log(total / fits.Sum(fit => fit.Structure.Weight)));
    }

    private static void Temper(StructureFit[] fits, int particles, EstimationContext context, double from, double to)
    {
        for (var i = 0; i < fits.Length; i++)
            fits[i].Temper(particles, share => context.Report("weighing wall structures", double.Lerp(from, to, (i + share) / fits.Length)));
    }

    // Each draw picks a structure by its probability, and takes the next point of that structure's chain.
    private static WallDraw[] Mix(StructureFit[] fits, int draws, RandomStream random, EstimationContext context)
    {
        var perChain = (draws + LaneChains.Count - 1) / LaneChains.Count;
        var picks = Enumerable.Range(0, perChain * LaneChains.Count).Select(_ => Pick(fits, random.Uniform())).ToArray();
        var (mixed, done) = (new WallDraw[picks.Length], 0.0);
        foreach (var fit in fits)
        {
            var needed = picks.Chunk(perChain).Max(chain => chain.Count(pick => pick == fit));
            if (needed == 0)
                continue;
            var points = fit.Draw(needed, picks.Length, share => context.Report("sampling the posterior", 0.6 + 0.35 * (done + share * fit.Probability)));
            var taken = new int[LaneChains.Count];
            for (var i = 0; i < picks.Length; i++)
            {
                if (picks[i] == fit)
                    mixed[i] = points[taken[i / perChain]++ * LaneChains.Count + i / perChain];
            }

            done += fit.Probability;
        }

        return mixed;
    }

    private static StructureFit Pick(StructureFit[] fits, double uniform) => fits.FirstOrDefault(fit => (uniform -= fit.Probability) < 0) ?? fits[0];
}
