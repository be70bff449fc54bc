using System.Numerics.Tensors;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Inference.Tempering;

/// <param name="Cloud">Equally weighted draws from the posterior.</param>
/// <param name="StepSize">The walkers' last step size.</param>
internal sealed record TemperedPosterior(PointCloud Cloud, double LogEvidence, double StepSize, long Evaluations);

/// <summary>
/// Sequential Monte Carlo from the prior to the posterior (Del Moral, Doucet and Jasra 2006). It needs no starting point and gives
/// the evidence. Each batch has its own random stream, so the thread count changes no draw.
/// </summary>
internal static class TemperedSampler
{
    private const double KeptShare = 0.5, Impossible = -1e300;
    private const int MostStages = 150, LeastSteps = 4, MostSteps = 32;

    /// <param name="progress">Given the likelihood's power, from 0 to 1.</param>
    public static TemperedPosterior Run(WalkerPool pool, int particles, RandomStream random, Action<double>? progress = null)
    {
        var cloud = new PointCloud(particles / Width, pool.Dimension);
        var streams = Enumerable.Range(0, cloud.Batches).Select(batch => new LaneRandom(random.Fork(batch))).ToArray();
        pool.ForEach(cloud.Batches, (walker, batch) =>
        {
            streams[batch].FillNormal(cloud[batch]);
            cloud.LogLikelihood[batch] = walker.Likelihood.LogLikelihood(cloud[batch]);
        });
        foreach (ref var value in cloud.LogLikelihoods)
            value = double.IsFinite(value) ? value : Impossible;

        var (weights, acceptance) = (new double[cloud.Count], new double[cloud.Batches]);
        var (power, logEvidence, stepSize, steps, evaluations) = (0.0, 0.0, 0.8, LeastSteps, (long)cloud.Count);
        for (var stage = 1; power < 1; stage++)
        {
            var rise = stage < MostStages ? NextRise(cloud.LogLikelihoods, 1 - power, weights) : 1 - power;
            logEvidence += Weigh(cloud.LogLikelihoods, rise, weights);
            power = rise == 1 - power ? 1 : power + rise;
            cloud = cloud.Select(Resample(weights, random));

            var map = new TransportMap(cloud, pool, cloud.Count / 4.0);
            pool.ForEach(cloud.Batches, (walker, batch) =>
                acceptance[batch] = walker.Move(cloud[batch], ref cloud.LogLikelihood[batch], map, power, stepSize, steps, streams[batch]));
            evaluations += (long)steps * cloud.Count;

            // Enough steps for a typical point to travel about the cloud's own width.
            var rate = acceptance.Average();
            steps = (int)Math.Clamp(2 / (rate * stepSize * stepSize + 1e-9), LeastSteps, MostSteps);
            stepSize = LaneWalker.Retune(stepSize, rate);
            progress?.Invoke(power);
        }

        return new(cloud, logEvidence, stepSize, evaluations);
    }

    // The largest rise in the power that keeps the weights' effective share.
    private static double NextRise(ReadOnlySpan<double> logLikelihoods, double remaining, Span<double> weights)
    {
        var (low, high) = (Math.Log(remaining) - 30, Math.Log(remaining));
        if (EffectiveShare(logLikelihoods, remaining, weights) >= KeptShare)
            return remaining;
        for (var i = 0; i < 12; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = EffectiveShare(logLikelihoods, Math.Exp(middle), weights) >= KeptShare ? (middle, high) : (low, middle);
        }

        return Math.Exp(low);
    }

    private static double EffectiveShare(ReadOnlySpan<double> logLikelihoods, double rise, Span<double> weights)
    {
        Weigh(logLikelihoods, rise, weights);
        return 1 / (TensorPrimitives.SumOfSquares<double>(weights) * weights.Length);
    }

    /// <summary>Writes weights that sum to one, and returns the log of their mean before that.</summary>
    private static double Weigh(ReadOnlySpan<double> logLikelihoods, double rise, Span<double> weights)
    {
        var best = TensorPrimitives.Max(logLikelihoods);
        for (var i = 0; i < weights.Length; i++)
            weights[i] = Math.Max(rise * (logLikelihoods[i] - best), -700);
        TensorPrimitives.Exp<double>(weights, weights);
        var sum = TensorPrimitives.Sum<double>(weights);
        TensorPrimitives.Divide(weights, sum, weights);
        return rise * best + Math.Log(sum / weights.Length);
    }

    // Systematic resampling.
    private static int[] Resample(double[] weights, RandomStream random)
    {
        var (chosen, source, cumulative, offset) = (new int[weights.Length], 0, weights[0], random.Uniform());
        for (var i = 0; i < chosen.Length; i++)
        {
            while (cumulative < (i + offset) / chosen.Length && source < weights.Length - 1)
                cumulative += weights[++source];
            chosen[i] = source;
        }

        return chosen;
    }
}
