using MathNet.Numerics.Distributions;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Layered;
using Wallflux.Domain.Methods.Priors;

namespace Wallflux.Tests.Support;

/// <summary>
/// Simulation-based calibration (Talts, Betancourt, Simpson, Vehtari and Gelman 2018): if the posterior is right, the true R of a wall
/// drawn from the prior has a uniform rank among its draws.
/// </summary>
internal static class Calibration
{
    private const double Step = 600;

    /// <summary>From 0 to 1, for the wall that <paramref name="seed"/> draws.</summary>
    public static double Rank(int seed, double hours)
    {
        var random = new RandomStream(seed).Fork(77);
        var pick = random.Uniform() * Structures.All.Sum(each => each.Weight);
        var structure = Structures.All.First(each => (pick -= each.Weight) < 0);
        var anyRecord = SimulatedWalls.Winter(SimulatedWalls.Brick).Log(hours, random, SimulatedWalls.OnePlate);
        var wall = new StructureFit(LayeredMethod.Digest(SimulatedWalls.SurveyOf(anyRecord), new()), structure, random.Fork(1), new()).DrawFromPrior(8)[0];

        var clean = (SimulatedWalls.Winter(wall.Slices, seed) with { TemperatureNoise = 0, FluxNoise = 0 }).Log(hours, random, SimulatedWalls.OnePlate);
        var errors = PlateErrors(clean[ChannelRole.InteriorHeatFlux].ToArray(), random);
        var record = clean.Changed((role, i, value) => role == ChannelRole.InteriorHeatFlux ? value + errors[i] : value);
        var truth = wall.Resistance * Math.Exp(ResistanceEstimate.LeastModelError * random.Normal());
        return SimulatedWalls.RunLayered(SimulatedWalls.SurveyOf(record, structure.Type), seed: seed).Draws!.Columns[0].Values.Average(r => r < truth ? 1.0 : 0);
    }

    /// <summary>The chance of counts this uneven from uniform ranks, by Pearson's test.</summary>
    public static double UniformityP(IReadOnlyCollection<double> ranks, int bins)
    {
        var expected = (double)ranks.Count / bins;
        return 1 - ChiSquared.CDF(bins - 1, Histogram(ranks, bins).Sum(count => Math.Pow(count - expected, 2) / expected));
    }

    public static int[] Histogram(IReadOnlyCollection<double> ranks, int bins) =>
        [.. Enumerable.Range(0, bins).Select(bin => ranks.Count(rank => Math.Min((int)(rank * bins), bins - 1) == bin))];

    // White noise, drift and a daily error, with sizes drawn about as the method's noise prior expects them.
    private static double[] PlateErrors(double[] flux, RandomStream random)
    {
        var size = Math.Sqrt(flux.Average(q => q * q));
        var white = double.Hypot(0.02 * size, 0.1) * Math.Exp(Math.Min(0.7 * random.Normal(), 1)) / 2;
        var (driftSize, keep) = (3 * white * Math.Exp(0.5 * random.Normal()), Math.Exp(-Step / (9000 * Math.Exp(0.7 * random.Normal()))));
        var (daily, drift) = (0.015 * size * Math.Exp(Math.Min(random.Normal(), 1.2)), driftSize * random.Normal());
        double[] waves = [random.Normal(), random.Normal(), 0.6 * random.Normal(), 0.6 * random.Normal()];
        return
        [
            .. Enumerable.Range(0, flux.Length).Select(i => Math.Tau * i * Step / 86400).Select(phase =>
                2 * white * random.Normal()
                + (drift = keep * drift + Math.Sqrt(1 - keep * keep) * driftSize * random.Normal())
                + daily * (waves[0] * Math.Sin(phase) + waves[1] * Math.Cos(phase) + waves[2] * Math.Sin(2 * phase) + waves[3] * Math.Cos(2 * phase))),
        ];
    }
}
