using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>A series without gaps that drives the wall, with the filters' state where it begins.</summary>
internal sealed record Drive(double[] Values, double[] InitialState);

/// <summary>Errors in the filters' states at one sample, each with an unknown standard normal size.</summary>
/// <param name="Inside">For each unknown, the error in every filter of the inside temperature.</param>
internal sealed record StateError(int Sample, double[][] Inside, double[][] Outside);

/// <summary>The two temperatures as drives, with what is unknown of them before the record and in its gaps.</summary>
internal sealed class TemperatureDrives
{
    // The least standard deviation over days, K: of a lived-in room, and of the weather.
    private const double RoomVariation = 0.7, WeatherVariation = 3.5;

    // Up to this length a straight line bridges a gap well enough.
    private const double ShortGapSeconds = 3600;

    private const int InsideDirections = 5, OutsideDirections = 6, MostModelledGaps = 3;

    /// <param name="record">Begins and ends with readings of both temperatures.</param>
    /// <param name="restSamples">How many samples precede any heating. Only they say anything about the room's past.</param>
    /// <param name="resolution">The shortest time over which fluxes are compared, s.</param>
    public TemperatureDrives(WallRecord record, Boundaries boundaries, FilterBank bank, int restSamples, double resolution)
    {
        var (inside, outside, step) = (record[boundaries.Interior].ToArray(), record[boundaries.Exterior].ToArray(), record.StepSeconds);
        TemperatureProcess room = new(inside[..Math.Max(restSamples, 1)], step, RoomVariation), weather = new(outside, step, WeatherVariation);

        // A state error decays with its filter, and a wall's admittance grows as the root of the rate.
        double[] importance = [.. bank.Rates.ToArray().Select(p => Math.Pow(p * resolution, 0.2) / (1 + p * resolution) * p / (p + 1 / (5 * 86400.0)))];
        var (insideStart, outsideStart) = (room.InitialState(bank, importance, InsideDirections), weather.InitialState(bank, importance, OutsideDirections));
        (Inside, Outside) = (new(Series.Bridged(inside), insideStart.Mean), new(Series.Bridged(outside), outsideStart.Mean));

        var gaps = Series.Gaps([.. inside.Zip(outside, (a, b) => a + b)]).Where(gap => (gap.End - gap.First) * step > ShortGapSeconds)
            .OrderByDescending(gap => gap.End - gap.First).ToList();
        var wholeRoom = gaps.Count > 0 ? new TemperatureProcess(inside, step, RoomVariation) : room;
        var errors = new List<StateError>();
        Trusted = [.. Enumerable.Repeat(true, record.Count)];
        foreach (var (first, end) in gaps)
        {
            var (length, modelled) = (end - first, errors.Count < MostModelledGaps);
            var (insideError, outsideError) = (Fill(wholeRoom, inside, Inside.Values, first, end), Fill(weather, outside, Outside.Values, first, end));
            if (modelled)
                errors.Add(new(end, Pulses(bank, insideError, length * step), Pulses(bank, outsideError, length * step)));

            // Without unknowns of its own, a gap must be forgotten before the flux counts again.
            Trusted.AsSpan(first..Math.Min(record.Count, modelled ? end : end + Math.Min(length, (int)(86400 / step)))).Clear();
        }

        StateErrors = [.. errors, new(0, insideStart.Directions, outsideStart.Directions)];
    }

    public Drive Inside { get; }

    public Drive Outside { get; }

    /// <summary>Four unknowns for each long gap, then eleven for the start.</summary>
    public StateError[] StateErrors { get; }

    /// <summary>The samples at which a flux may be compared with the model.</summary>
    public bool[] Trusted { get; }

    private static double Fill(TemperatureProcess process, double[] logged, double[] filled, int first, int end) =>
        Series.Gaps(logged.AsSpan(first..end)).Select(gap => process.Fill(first + gap.First, first + gap.End, filled)).DefaultIfEmpty(0).Max();

    // An error over the whole gap, and another over its last third.
    private static double[][] Pulses(FilterBank bank, double deviation, double seconds) =>
        [.. new[] { seconds, seconds / 3 }.Select(length => bank.Rates.ToArray().Select(p => 0.8 * deviation * (1 - Math.Exp(-p * length))).ToArray())];
}
