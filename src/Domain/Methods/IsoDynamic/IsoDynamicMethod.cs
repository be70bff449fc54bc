using MathNet.Numerics.Distributions;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.IsoDynamic;

/// <summary>The dynamic method of ISO 9869-1, annex B: a steady conductance plus fading memories of both temperatures' changes.</summary>
internal sealed class IsoDynamicMethod : EstimationMethod<IsoDynamicOptions>
{
    private const int LeastEquations = 20, Folds = 4;
    private const double ReliableHours = 72;

    public override MethodDescription Description { get; } = new()
    {
        Name = "iso-dynamic",
        Version = 1,
        Title = "ISO 9869-1 dynamic method",
        Summary = "Fits a steady conductance and up to three time constants to the inner flux, so changing weather does less harm than in an average. Best with a week or more.",
        Source = "ISO 9869-1:2014, annex B",
        Needs = ["Heat flux on the inner face", "A temperature on each side, surface or air", "At least 24 h; 72 h for a reliable result"],
        Protocols = [ProtocolKind.Passive],
        Rank = 60,
    };

    protected override void Check(Survey survey, IsoDynamicOptions options)
    {
        var boundaries = Boundaries.Of(survey.Record);
        DataNeeds.Plates(survey.Record, boundaries, FittedFluxes.Interior, hours: 24, samples: 2 * LeastEquations);
        if (new DynamicEquations(survey.Record, boundaries).Rows.Length < LeastEquations)
            throw new UnusableDataException("recordTooShort", $"Fewer than {LeastEquations} complete readings fall in the later half of the record, which is the half fitted. Log for longer, or choose a window without the gaps.");
    }

    protected override MethodOutput Run(Survey survey, IsoDynamicOptions options, EstimationContext context)
    {
        var boundaries = Boundaries.Of(survey.Record);
        var equations = new DynamicEquations(survey.Record, boundaries);
        var (record, count) = (equations.Record, options.TimeConstants);
        var fits = equations.Scan(count, equations.Rows, context.Stretch("scanning time constants", 0, 0.2));
        var best = Best(fits);
        if (!(best.Conductance > 0))
            throw new UnusableDataException("noEstimate", "The dynamic method finds no positive conductance in this record. Check the plate's direction, then log for longer with a larger temperature difference.");

        Doubt[] doubts = [.. Regression.Doubts(record, boundaries), .. Doubts(equations, best)];
        var scatter = Math.Max(ProfileDeviation(fits, best, equations.Rows.Length), JackknifeDeviation(equations, count, context));
        var error = Regression.Combined([scatter / best.Conductance, UnseenLag(equations, best), .. doubts.Select(doubt => doubt.Error)]);
        var resistance = 1 / best.Conductance;
        var estimate = new ResistanceEstimate(resistance, ResistanceEstimate.Around(resistance, error), Regression.MeanDifference(record, boundaries), boundaries, survey, PlatesFitted: 1);
        return new(
            estimate.ToResult(doubts.Length == 0, doubts.Select(doubt => doubt.Warning), Details(equations, best)),
            new(record.Start, record.StepSeconds, [new(ChannelRole.InteriorHeatFlux, record[ChannelRole.InteriorHeatFlux].ToArray(), best.Linear.Modelled)]));
    }

    private static DynamicFit Best(List<DynamicFit> fits) => fits.MinBy(fit => fit.Linear.SquaredResidual)!;

    private static IEnumerable<Doubt> Doubts(DynamicEquations equations, DynamicFit best)
    {
        var hours = equations.Record.DurationSeconds / 3600;
        if (hours + equations.Record.StepSeconds / 3600 < ReliableHours)
            yield return new(new("testTooShort", $"The record covers {hours:0.#} h, and the dynamic method needs {ReliableHours} h or more. Keep logging, or use the layered method."), 0.1 * ReliableHours / hours);
        if (best.TimeConstants[0] >= equations.LongestTimeConstant)
            yield return new(new("memoryTooShort", "The best time constant is the longest that this record allows, so the wall may remember more than was logged. Keep logging, or use the layered method."), 0.1);
    }

    // A wall slower than the record still passes the flux of the earlier weather, and no residual shows it.
    // None is slower than R C / 4, which has all its mass in the middle of its resistance.
    private static double UnseenLag(DynamicEquations equations, DynamicFit best)
    {
        const double heaviestWall = 1e6; // J/m2K
        var spans = equations.Rows.Length * equations.Record.StepSeconds / (heaviestWall / best.Conductance / 4);
        return Math.Min(Math.Abs(equations.WeatherShift), 2) * (1 - Math.Exp(-spans)) / spans / ResistanceEstimate.Z95;
    }

    // How far the conductance ranges over all time constants that fit about as well, with the residuals counted as an AR(1) series.
    private static double ProfileDeviation(List<DynamicFit> fits, DynamicFit best, int rows)
    {
        const double limit = ResistanceEstimate.Z95 * ResistanceEstimate.Z95;
        var correlation = Math.Clamp(best.Linear.Autocorrelation, 0, 1 - 2.0 / rows);
        var inflation = (1 + correlation) / (1 - correlation);
        return (from fit in fits
                let excess = (fit.Linear.SquaredResidual - best.Linear.SquaredResidual) / Math.Max(best.Linear.Variance * inflation, double.Epsilon)
                where excess < limit
                select Math.Abs(fit.Conductance - best.Conductance) + fit.Deviation * Math.Sqrt(inflation * (limit - excess))).Max() / ResistanceEstimate.Z95;
    }

    // The whole scan again without each stretch of the equations in turn, which shows errors that last for days.
    private static double JackknifeDeviation(DynamicEquations equations, int count, EstimationContext context)
    {
        var conductances = new double[Folds];
        for (var fold = 0; fold < Folds; fold++)
        {
            int[] rows = [.. equations.Rows.Where((_, i) => i * Folds / equations.Rows.Length != fold)];
            conductances[fold] = Best(equations.Scan(count, rows, context.Stretch("checking stability", (fold + 1.0) / (Folds + 1), (fold + 2.0) / (Folds + 1)))).Conductance;
        }

        var mean = conductances.Average();
        return Math.Sqrt((Folds - 1) * conductances.Average(each => (each - mean) * (each - mean)));
    }

    private static IsoDynamicDetails Details(DynamicEquations equations, DynamicFit best)
    {
        // The standard counts the time constant as one more unknown: M - 2m - 4.
        var (freedom, hoursPerStep) = (equations.Rows.Length - best.Linear.Coefficients.Length - 1, equations.Record.StepSeconds / 3600);
        var halfWidth = best.Deviation * Math.Sqrt((freedom + 1.0) / freedom) * StudentT.InvCDF(0, 1, freedom, 0.975);
        return new(
            best.Conductance,
            new(best.Conductance - halfWidth, best.Conductance + halfWidth),
            [.. best.TimeConstants.Select(steps => steps * hoursPerStep)],
            equations.Memory * hoursPerStep,
            equations.Record.StepSeconds,
            equations.Rows.Length,
            Math.Sqrt(best.Linear.Variance),
            best.Linear.Autocorrelation);
    }
}
