using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>What is uncertain in the readings and in the time before them, whatever the wall.</summary>
internal sealed class ErrorSources
{
    // Nasser's (16): the independent error of one reading, relative to the flux.
    private const double RelativeFluxNoise = 0.03, LeastFluxNoise = 0.02;
    private const int Evolutions = 256;

    // The room's past swings by this share of the weather's.
    private const double RoomShare = 0.4, DailySwing = 4;

    // The unmeasured past as waves of unknown phase: the period in days, and the standard deviation in K.
    private static readonly (double Days, double Swing)[] Weather = [(30, 3), (8, 2.5), (3, 2)];
    private static readonly (double Days, double Share)[] Day = [(1, 1), (0.5, 0.4), (0.125, 0.15)];

    private readonly List<(bool Inside, double[][] Rows)> smoothing = [], past = [];

    public ErrorSources(Experiment experiment, RandomStream random, CancellationToken cancellation)
    {
        FluxVariances = [.. experiment.Plates.SelectMany(plate => VariancesOf(experiment, plate))];
        foreach (var (isInside, smoother) in new[] { (true, experiment.Inside), (false, experiment.Outside) })
        {
            for (var q = 0; q < Evolutions; q++)
            {
                cancellation.ThrowIfCancellationRequested();
                smoothing.Add((isInside, experiment.FromRest([.. smoother.DrawError(random).Select(error => error / Math.Sqrt(Evolutions))])));
            }

            AddPast(experiment, isInside);
        }
    }

    /// <summary>Of each block's mean.</summary>
    public double[] FluxVariances { get; }

    /// <summary>The covariance that the temperatures' error after smoothing causes in a wall's fluxes: Nasser's (19).</summary>
    public double[] OfTemperatures((double[] Inside, double[] Outside)[] responses) => Covariance(smoothing, responses);

    /// <summary>The covariance that the initial profile's error causes. It dies away over the stabilisation phase.</summary>
    public double[] OfInitialProfile((double[] Inside, double[] Outside)[] responses) => Covariance(past, responses);

    private static IEnumerable<double> VariancesOf(Experiment experiment, ChannelRole plate)
    {
        var noise = Math.Max(Series.Noise(experiment.Record[plate]), LeastFluxNoise);
        return experiment.Blocks.Select(block => experiment.Samples(block).Select(i => experiment.Record[plate][i]).ToArray())
            .Select(readings => Math.Pow(Math.Max(noise, RelativeFluxNoise * Math.Abs(readings.Average())), 2) / readings.Length);
    }

    private double[] Covariance(List<(bool Inside, double[][] Rows)> causes, (double[] Inside, double[] Outside)[] responses)
    {
        var (size, blocks) = (FluxVariances.Length, FluxVariances.Length / responses.Length);
        double[] Effects(int output) =>
            [.. causes.Select(cause => TensorPrimitives.Dot<double>(cause.Rows[output % blocks], cause.Inside ? responses[output / blocks].Inside : responses[output / blocks].Outside))];
        double[][] effects = [.. Enumerable.Range(0, size).Select(Effects)];
        return [.. effects.SelectMany(row => effects.Select(column => TensorPrimitives.Dot<double>(row, column)))];
    }

    private void AddPast(Experiment experiment, bool isInside)
    {
        var still = new double[experiment.Record.Count];
        var (scale, daily) = isInside ? (RoomShare, DailySwing) : (1, Math.Max(DailySwing, experiment.Outside.Mean.StandardDeviation()));
        foreach (var (days, swing) in Weather.Concat(Day.Select(wave => (wave.Days, wave.Share * daily))))
        {
            // A filter of rate p holds p / (p + i w) of a wave, where the stationary start assumes all of it.
            var (w, size) = (Math.Tau / (days * 86400), scale * swing);
            past.Add((isInside, experiment.Filter(still, p => size * w * w / (p * p + w * w))));
            past.Add((isInside, experiment.Filter(still, p => size * w * p / (p * p + w * w))));
        }

        // A record that opens on the heating has missed the first of the rise.
        if (isInside && experiment.Heated == 0)
            past.Add((true, experiment.Filter(still, _ => 2 * (experiment.Inside.Mean[1] - experiment.Inside.Mean[0]))));
    }
}
