using System.Runtime.CompilerServices;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.Priors;
using Wallflux.Domain.Physics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>
/// The sol-air rise: what sun and sky add to the outside air temperature. It is a weighted sum of fixed drives, which are the
/// logged irradiance, or else a morning, a midday and an afternoon hump.
/// </summary>
internal sealed class Sunshine
{
    private const double Hour = 3600, Day = 86400;

    private static readonly LogRange Absorptance = LogRange.Between(0.22, 1.1);

    private readonly double typicalRise;
    private readonly bool doubtful;

    public Sunshine(WallRecord record, FilterBank bank)
    {
        var (step, perDay) = (record.StepSeconds, (int)Math.Round(Day / record.StepSeconds));
        var irradiance = record.Has(ChannelRole.SolarIrradiance) ? record[ChannelRole.SolarIrradiance] : [];
        IsLogged = Series.Gaps(irradiance).Sum(gap => gap.End - gap.First) < 0.1 * irradiance.Length;
        if (IsLogged)
        {
            // The days before are taken to be like the first; a part of a day is padded with night.
            var (logged, firstDay) = (Series.Bridged(irradiance), new double[perDay]);
            logged.AsSpan(0, Math.Min(perDay, logged.Length)).CopyTo(firstDay);
            (Drives, MeanIrradiance) = ([new(logged, FilteredSeries.PeriodicState(bank, firstDay, step))], logged.Average());
            return;
        }

        // The air's daily wave is itself the sun's work: it tells the hour whatever the logger's clock, and roughly the season.
        var hourly = Math.Max(1, (int)Math.Round(Hour / step));
        var wave = DailyCycle.Of(Series.BlockMeans(record[ChannelRole.ExteriorAirTemperature], hourly), hourly * step);
        var seenWhole = record.DurationSeconds >= 20 * Hour;
        var (clock, clearWave) = (record.Start.TimeOfDay.TotalSeconds - step, seenWhole && wave.Amplitude > 1);
        var noon = clearWave ? wave.PeakSeconds - 2.5 * Hour : 12 * Hour - clock;

        // A noon far from the clock's means either a clock in another zone, or a climate chamber with no sun in it.
        doubtful = Math.Abs(Math.IEEERemainder(clock + noon - 12 * Hour, Day)) > 3.5 * Hour;

        // A shaded wall gets 15 to 70 W/m2 over the day, and 40 W/m2 raise it by about 1 K.
        typicalRise = 0.4 + 0.2 * (seenWhole ? wave.Amplitude : 3);
        Variations = SpellsOf(Hump(noon, step, record.Count), noon, step, bank);
        Drives =
        [
            .. new[] { noon - 3 * Hour, noon, noon + 3 * Hour }.Select(peak =>
                new Drive(Hump(peak, step, record.Count), FilteredSeries.PeriodicState(bank, Hump(peak, step, perDay), step))),
        ];
    }

    public bool IsLogged { get; }

    public Drive[] Drives { get; }

    /// <summary>Where the sun is not logged, four drives for how much brighter or duller each spell of days was, for a mean rise of 1 K.</summary>
    public Drive[] Variations { get; } = [];

    private double MeanIrradiance { get; }

    /// <summary>Writes each drive's weight.</summary>
    /// <returns>The steady part of the rise, which is the long-wave loss to the sky; and the whole rise's mean. Both in K.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Lanes Steady, Lanes Mean) Read(ref ScoreReader scores, Lanes film, Span<Lanes> weights)
    {
        var sky = MulAdd(0.2, scores.Next(), All(-0.1));
        if (IsLogged)
        {
            weights[0] = Absorptance.At(scores.Next()) * film;
            return (sky, sky + MeanIrradiance * weights[0]);
        }

        // One wall in ten sees no sun at all, or one in two where it is in doubt; one in forty sees three times the typical.
        var score = scores.Next();
        var rise = typicalRise * Max(doubtful ? 1.5 * score : MulAdd(0.8, score, Lanes.One) + 0.15 * Max(score, 0) * score, 0);
        var lateness = Exp(scores.Next());
        var share = rise / (lateness + Lanes.One + Lanes.One / lateness);
        (weights[0], weights[1], weights[2]) = (share / lateness, share, share * lateness);
        return (sky, sky + rise);
    }

    private static Drive[] SpellsOf(double[] hump, double noon, double step, FilterBank bank)
    {
        const int spells = 4;
        const double dayToDay = 0.5;
        var firstMidnight = Math.IEEERemainder(noon, Day) - Day / 2;
        int DayOf(int sample) => (int)((sample * step - firstMidnight) / Day);
        var daysInSpell = DayOf(hump.Length - 1) / spells + 1;
        return
        [
            .. Enumerable.Range(0, spells).Select(spell => new Drive(
                [.. hump.Select((value, i) => DayOf(i) / daysInSpell == spell ? value * dayToDay / Math.Sqrt(daysInSpell) : 0)], new double[bank.Count])),
        ];
    }

    // A raised cosine, nine hours wide, with a daily mean of one.
    private static double[] Hump(double peak, double step, int count) =>
    [
        .. Enumerable.Range(0, count)
            .Select(i => Math.Abs(Math.IEEERemainder((i + 0.5) * step - peak, Day)) / (4.5 * Hour))
            .Select(distance => distance < 1 ? (1 + Math.Cos(Math.PI * distance)) * 24 / 9 : 0),
    ];
}
