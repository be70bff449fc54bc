using System.Runtime.CompilerServices;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Priors;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>
/// A plate's residuals: white noise, a drift that forgets itself over hours, and the thermometer's noise, which shows as heat that
/// seems stored at the end of one block and given back in the next. A share of the first two grows with the flux.
/// </summary>
internal sealed class PlateNoise(PlateDigest plate, int columns, double unexplainedFlux)
{
    // No model follows a real plate more closely than these shares of the flux. Outdoors, a plate meets wind, sun and rain unlike the wall around it.
    private const double LeastInside = 0.005, LeastOutside = 0.04;

    private static readonly LogRange Memory = LogRange.Around(2.5 * 3600, 0.7), DriftOverWhite = LogRange.Around(3, 0.7);

    private readonly LogRange size = LogRange.Around(Math.Sqrt(Math.Pow(plate.SampleNoise, 2) + Math.Pow(0.02 * plate.Size, 2) + 0.01), 1);
    private readonly double least = Math.Max((plate.IsInterior ? LeastInside : LeastOutside) * plate.Size, unexplainedFlux);
    private readonly LaneBuffer states = new(2 * columns);
    private Lanes white, drift, memory, proportional;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ref ScoreReader scores)
    {
        // The size is that of the change from block to block, which the data fix whatever the other three are. That keeps the posterior round.
        var (driftOverWhite, change) = (DriftOverWhite.At(scores.Next()), size.At(scores.Next()));
        memory = Memory.At(scores.Next());
        white = change / Sqrt(MulAdd(driftOverWhite * driftOverWhite, Lanes.One - Exp(-1.5 * All(plate.UsualSeconds) / memory), Lanes.One));
        drift = white * driftOverWhite;
        proportional = Lanes.One / (Lanes.One + Exp(MulAdd(-1.2, scores.Next(), All(0.5))));
    }

    /// <summary>Replaces every column by its standardised innovations, with a Kalman filter whose state is the drift and the stored heat.</summary>
    /// <param name="modelled">Scales the noise. The measured flux must not: a steady drift would then explain it with no wall at all.</param>
    /// <param name="storedHeatVariance">J2/m4.</param>
    /// <returns>The log determinant of the residuals' covariance.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Whiten(Span<Lanes> rows, ReadOnlySpan<Lanes> modelled, Lanes storedHeatVariance)
    {
        Span<Lanes> drifts = states.Span[..columns], heats = states.Span.Slice(columns, columns);
        states.Span.Clear();
        var (whiteVariance, driftVariance) = (MulAdd(white, white, All(least * least)), drift * drift);
        Lanes driftError = driftVariance, crossError = default, heatError = storedHeatVariance, keep = default, product = Lanes.One, logDeterminant = default;
        var (spacing, blocks, forgetting) = (double.NaN, plate.Blocks, -Lanes.One / memory);
        var growth = proportional / (plate.Size * plate.Size);
        for (var t = 0; t < blocks.Length; t++)
        {
            ref readonly var block = ref blocks[t];
            if (block.SincePrevious != spacing)
                (spacing, keep) = (block.SincePrevious, Exp(block.SincePrevious * forgetting));
            (driftError, crossError) = (MulAdd(keep * keep, driftError - driftVariance, driftVariance), keep * crossError);

            var strength = MulAdd(growth * modelled[t], modelled[t], Lanes.One - proportional);
            var (scale, rate) = (Sqrt(strength), All(block.Rate));
            var (withDrift, withNewHeat) = (scale * driftError - rate * crossError, rate * storedHeatVariance);
            var variance = scale * withDrift + rate * (rate * heatError - scale * crossError + withNewHeat) + block.Sparseness * strength * whiteVariance;
            var weight = Lanes.One / Sqrt(variance);
            var (driftGain, heatGain) = (withDrift * weight, withNewHeat * weight);
            (driftError, crossError, heatError) = (driftError - driftGain * driftGain, -driftGain * heatGain, storedHeatVariance - heatGain * heatGain);

            var row = rows.Slice(t * columns, columns);
            for (var j = 0; j < row.Length; j++)
            {
                var expected = keep * drifts[j];
                var innovation = row[j] = MulAdd(rate, heats[j], row[j] - scale * expected) * weight;
                drifts[j] = MulAdd(driftGain, innovation, expected);
                heats[j] = heatGain * innovation;
            }

            product *= variance;
            if (t % 16 == 15)
                (logDeterminant, product) = (logDeterminant + Log(product), Lanes.One);
        }

        return logDeterminant + Log(product);
    }
}
