using MathNet.Numerics.Distributions;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods;

/// <summary>
/// A fitted resistance between the two thermometers, turned into the R and U that users see: the films are taken off or added,
/// and the sensors' systematic errors, which no record can reveal, widen the interval.
/// </summary>
/// <param name="Measured">The resistance between the thermometers, m2K/W.</param>
/// <param name="Statistical">Its 95 % interval from the fit alone.</param>
/// <param name="DrivingDifference">
/// The temperature difference against which a thermometer's offset counts, K: an offset d changes R by the share d / DrivingDifference.
/// </param>
internal sealed record ResistanceEstimate(double Measured, Interval Statistical, double DrivingDifference, Boundaries Boundaries, Survey Survey, int PlatesFitted)
{
    public const double Z95 = 1.959963984540054;

    /// <summary>The reliable verdict needs the statistical interval within this share of the estimate.</summary>
    public const double ReliableHalfWidth = 0.15;

    /// <summary>Relative. Real walls are not quite one-dimensional, and their conductivity moves with moisture and temperature.</summary>
    public const double LeastModelError = 0.01;

    /// <summary>Relative. Real films differ from the conventional ones with wind, emissivity and furniture.</summary>
    public const double FilmUncertainty = 0.2;

    // A measured resistance can be below the conventional films, as for single glazing.
    private const double LeastResistance = 1e-3;

    public Quantity RValue
    {
        get
        {
            var (full, films) = (Full, FilmUncertainty * Z95 * Boundaries.FilmsMeasured);
            double Surface(double bound, double side) =>
                Math.Max(Measured - Boundaries.FilmsMeasured + side * double.Hypot(bound - Measured, films), LeastResistance);
            return new(
                Math.Max(Measured - Boundaries.FilmsMeasured, LeastResistance),
                Surface(full.Lower, -1),
                Surface(full.Upper, 1),
                new(Surface(Statistical.Lower, -1), Surface(Statistical.Upper, 1)));
        }
    }

    public Quantity UValue => new(U(Measured), U(Full.Upper), U(Full.Lower), new(U(Statistical.Upper), U(Statistical.Lower)));

    /// <summary>The relative standard uncertainties that the record cannot reduce.</summary>
    public IEnumerable<(string Source, double Error)> SystematicErrors => new (string Source, double Error)[]
    {
        ("fluxGain", GainError),
        ("temperatureOffset", OffsetError),
        ("surfaceFilms", FilmUncertainty * Boundaries.FilmsMeasured / Measured),
    }.Where(term => term.Error > 0);

    private double GainError => Survey.Sensors.FluxGainUncertainty;

    private double OffsetError => Math.Min(Math.Sqrt(2) * Survey.Sensors.TemperatureOffsetUncertainty / Math.Max(Math.Abs(DrivingDifference), 1e-9), 2);

    private double StatisticalError => Math.Log(Statistical.Upper / StatisticalLower) / (2 * Z95);

    private double StatisticalLower => Math.Max(Statistical.Lower, Measured * 1e-3);

    private Interval Full
    {
        get
        {
            var systematic = Z95 * double.Hypot(GainError, OffsetError);
            return new(
                Measured * Math.Exp(-double.Hypot(Math.Log(Measured / StatisticalLower), systematic)),
                Measured * Math.Exp(double.Hypot(Math.Log(Statistical.Upper / Measured), systematic)));
        }
    }

    /// <summary>A log-normal interval from a relative standard error.</summary>
    public static Interval Around(double value, double relativeError)
    {
        var factor = Math.Exp(Z95 * Math.Min(relativeError, 3));
        return new(value / factor, value * factor);
    }

    public static bool IsPrecise(Quantity rValue) =>
        rValue.Statistical is { } interval
        && interval.Lower >= rValue.Estimate * (1 - ReliableHalfWidth)
        && interval.Upper <= rValue.Estimate * (1 + ReliableHalfWidth);

    public static Warning WideInterval(Quantity rValue) => new(
        "wideInterval",
        $"The record alone places R between {rValue.Statistical!.Lower:G3} and {rValue.Statistical.Upper:G3} m2K/W, more than " +
        $"{ReliableHalfWidth * 100:0} % from the estimate. Measure for longer, or with a larger temperature difference.");

    /// <summary>The common part of a result. It is reliable only if the method's own checks passed and the interval is narrow.</summary>
    public EstimationResult ToResult(bool checksPassed, IEnumerable<Warning> warnings, object details)
    {
        var rValue = RValue;
        var precise = IsPrecise(rValue);
        return new()
        {
            RValue = rValue,
            UValue = UValue,
            Verdict = checksPassed && precise ? Verdict.Reliable : Verdict.Inconclusive,
            UncertaintyBudget = Budget(),
            ProbabilityOfMeetingTarget = Survey.Wall.TargetUValue is { } target ? ProbabilityBelow(target) : null,
            Warnings = precise ? [.. warnings] : [.. warnings, WideInterval(rValue)],
            Details = details,
        };
    }

    private double U(double resistance) => Boundaries.UValue(resistance, PlatesFitted * Survey.Sensors.PlateResistance);

    private double ProbabilityBelow(double target)
    {
        var u = UValue;
        var spread = Math.Abs(Math.Log((target > u.Estimate ? u.Upper : u.Lower) / u.Estimate)) / Z95;
        return Normal.CDF(0, Math.Max(spread, 1e-12), Math.Log(target / u.Estimate));
    }

    private UncertaintyShare[] Budget()
    {
        (string Source, double Error)[] terms = [("record", StatisticalError), .. SystematicErrors];
        var total = terms.Sum(term => term.Error * term.Error);
        return [.. terms.Select(term => new UncertaintyShare(term.Source, term.Error * term.Error / total))];
    }
}
