using MathNet.Numerics.Statistics;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Tempering;
using Wallflux.Domain.Methods.Layered.Likelihood;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Layered.Reporting;

/// <summary>Turns the posterior into the method's output.</summary>
/// <param name="fineResiduals">Of the first plate in short blocks, even where only slow changes were fitted in the end.</param>
internal sealed class LayeredReport(RecordDigest digest, LayeredPosterior posterior, BestFit fit, PlateResiduals fineResiduals, EstimationContext context)
{
    private const string ResistanceUnit = "m2K/W", CapacityUnit = "J/m2K";

    private readonly WallDraw[] draws = posterior.Draws;
    private readonly SystematicErrors errors = new(digest, posterior.Draws, new RandomStream(context.Seed).Fork(-2));

    private StructureFit Best => posterior.Fits[0];

    public MethodOutput ToOutput(IEnumerable<DurationEstimate> earlier)
    {
        var parameters = Parameters();
        var mixing = ChainDiagnostics.Worst([.. parameters.Select(p => draws.Select(p.Of).ToArray())], LaneChains.Count, context.Parallelism);
        DrawColumn[] columns = [.. parameters.Select(p => new DrawColumn(p.Name, p.Unit, p.Power == 0 ? [.. draws.Select(p.Of)] : errors.Full(p.Of, p.Power)))];
        var (rValue, uValues) = (errors.Summarise(draw => draw.Resistance, 1), errors.UValues);
        var spread = SpreadOverPrior();
        var (verdict, failures) = Judge(rValue, [.. Faults(mixing)], [.. LayeredChecks.OfRecord(digest, spread)]);
        var result = new EstimationResult
        {
            RValue = rValue,
            UValue = errors.UValue,
            HeatCapacity = errors.Summarise(draw => draw.Capacity, -1),
            Verdict = verdict,
            Parameters = [.. columns.Skip(2).Select(ParameterEstimate.Of)],
            UncertaintyBudget = errors.Budget(),
            ProbabilityOfMeetingTarget = digest.Survey.Wall.TargetUValue is { } target ? uValues.Average(u => u <= target ? 1.0 : 0) : null,
            Precision = errors.Precision(),
            Diagnostics = new() { RHat = mixing.RHat, EssBulk = mixing.EssBulk, EssTail = mixing.EssTail, LogEvidence = posterior.LogEvidence, Evaluations = posterior.Evaluations },
            Warnings = [.. failures, .. Notes()],
            Details = Details(spread, columns, [.. earlier, new(digest.TestHours, rValue, errors.UValue)]),
        };
        return new(result, fit.Series, new(LaneChains.Count, [columns[0], new("uValue", "W/m2K", uValues), .. columns[1..]]));
    }

    private List<(string Name, string Unit, Func<WallDraw, double> Of, int Power)> Parameters()
    {
        List<(string, string, Func<WallDraw, double>, int)> all = [("rValue", ResistanceUnit, draw => draw.Resistance, 1), ("heatCapacity", CapacityUnit, draw => draw.Capacity, -1)];
        var layers = Enumerable.Range(0, draws[0].Layers.Length).ToList();
        layers.ForEach(i => all.Add(($"R{i + 1}", ResistanceUnit, draw => draw.Layers[i].Resistance, 1)));
        layers.ForEach(i => all.Add(($"C{i + 1}", CapacityUnit, draw => draw.Layers[i].Capacity, -1)));
        if (digest.Boundaries.InteriorIsAir)
            all.Add(("interiorFilm", ResistanceUnit, draw => draw.InteriorFilm, 1));
        if (digest.Boundaries.ExteriorIsAir)
            all.Add(("exteriorFilm", ResistanceUnit, draw => draw.ExteriorFilm, 1));
        if (digest.Lateral is not null)
        {
            layers.ForEach(i => all.Add(($"e{i + 1}", "m", draw => draw.Layers[i].Thickness, 0)));
            all.Add(("patchInteriorFilm", ResistanceUnit, draw => draw.PatchFilms.Interior, 1));
            all.Add(("patchExteriorFilm", ResistanceUnit, draw => draw.PatchFilms.Exterior, 1));
        }

        if (digest.Sun is not null)
            all.Add(("solAirRise", "K", draw => draw.SunRise, 0));
        return all;
    }

    private string[] LayerNames() => Best.Structure.ReportsParts
        ? [.. Best.Structure.Leaves.SelectMany(leaf => leaf.Parts, (leaf, part) => part.Name == "" ? leaf.Name : $"{leaf.Name}, {part.Name}")]
        : [.. Best.Structure.Leaves.Select(leaf => leaf.Name)];

    private double SpreadOverPrior()
    {
        static double Spread(IEnumerable<WallDraw> walls) => walls.Select(draw => Math.Log(draw.Measured)).StandardDeviation();
        return Spread(draws) / Spread(posterior.Fits.SelectMany(fit => fit.DrawFromPrior(128)));
    }

    /// <param name="faults">Signs that the posterior is wrong.</param>
    /// <param name="shortfalls">Signs that the record says too little.</param>
    private (Verdict Verdict, Warning[] Reasons) Judge(Quantity rValue, Warning[] faults, Warning[] shortfalls)
    {
        if (faults.Length == 0 && LayeredChecks.HeatingTooShort(digest, draws, rValue) is { } tooShort)
            return (Verdict.LowerBound, [tooShort, .. shortfalls]);
        Warning[] reasons = ResistanceEstimate.IsPrecise(rValue) ? [.. faults, .. shortfalls] : [.. faults, .. shortfalls, ResistanceEstimate.WideInterval(rValue)];
        return (reasons.Length == 0 ? Verdict.Reliable : Verdict.Inconclusive, reasons);
    }

    private IEnumerable<Warning> Faults(ChainDiagnostics mixing) =>
    [
        .. Convergence.Failures(mixing, draws.Length),
        .. fit.Residuals.SelectMany(LayeredChecks.OfResiduals),
        .. LayeredChecks.OfPlates(fit.Residuals, draws, digest.Survey.Sensors),
        .. LayeredChecks.OfPrior([.. draws.Where(draw => draw.Structure == Best.Structure)], Best.DrawFromPrior(512), LayerNames()),
    ];

    private IEnumerable<Warning> Notes()
    {
        if (digest.SlowChangesOnly)
            yield return LayeredChecks.SlowChangesOnly(fineResiduals);
        if (digest.Sun is { IsLogged: false })
        {
            yield return new(
                "sunNotLogged",
                "The outside temperature is the air's, so the sun's warming of the wall was estimated, which widens the interval. To narrow it, log the " +
                "outer surface's temperature or the irradiance. For a wall indoors, use the option shaded.");
        }
    }

    private LayeredDetails Details(double spreadOverPrior, DrawColumn[] columns, DurationEstimate[] byDuration)
    {
        Quantity InBestStructure(string name) =>
            Quantity.Of([.. columns.First(column => column.Name == name).Values.Where((_, i) => draws[i].Structure == Best.Structure)]);
        return new()
        {
            Structure = Best.Structure.Name,
            Structures = [.. posterior.Fits.Select(each => new StructureSupport(each.Structure.Name, each.Structure.Type, each.Probability, each.LogEvidence))],
            Layers = [.. LayerNames().Select((name, i) => new LayerEstimate(name, InBestStructure($"R{i + 1}"), InBestStructure($"C{i + 1}")))],
            Dynamics = Dynamics(),
            Residuals = fit.Residuals,
            ByDuration = byDuration,
            SpreadOverPrior = spreadOverPrior,
            HeatingStart = digest.Survey.Protocol.HeatingStart ?? (digest.HeatingStart is { } start ? digest.Record.TimeAt(start - 1) : null),
        };
    }

    private DynamicCharacteristics Dynamics()
    {
        var (scales, stride) = (errors.Full(_ => 1, 1), Math.Max(draws.Length / 1000, 1));
        var responses = Enumerable.Range(0, draws.Length / stride).Select(i => i * stride).Select(i => DailyResponse.Of(
        [
            Layer.Film(Boundaries.InteriorFilm),
            .. draws[i].Slices.Select(slice => new Layer(slice.Resistance * scales[i], slice.Capacity / scales[i])),
            Layer.Film(Boundaries.ExteriorFilm),
        ])).ToArray();
        Quantity Of(Func<DailyResponse, double> value) => Quantity.Of([.. responses.Select(value)]);
        return new(Of(day => day.DecrementFactor), Of(day => day.TimeShiftHours), Of(day => day.InnerArealCapacity));
    }
}
