using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.IsoAverage;

/// <summary>The average method of ISO 9869-1: summed temperature difference over summed flux.</summary>
internal sealed class IsoAverageMethod : EstimationMethod<IsoAverageOptions>
{
    private const double LightElementCapacity = 20_000;
    private const double MostMissing = 0.1;
    private const int RunningPoints = 200;

    // The standard's allowances (Gori 2017, 4.2.1), read as 95 % bounds.
    private const double VariationOverTime = 0.10 / ResistanceEstimate.Z95, AirAgainstRadiant = 0.05 / ResistanceEstimate.Z95;

    public override MethodDescription Description { get; } = new()
    {
        Name = "iso-average",
        Version = 1,
        Title = "ISO 9869-1 average method",
        Summary = "The mean temperature difference over the mean heat flux, with the standard's checks for ending a test. Needs three or more steady, cold days.",
        Source = "ISO 9869-1:2014, average method, as described by Gori, Marincioni, Biddulph and Elwell 2017, Energy and Buildings 135",
        Needs = ["Heat flux on the inner face", "A temperature on each side, surface or air", "At least 24 h; 72 h for a reliable result"],
        Protocols = [ProtocolKind.Passive, ProtocolKind.HeatedRoom],
        Rank = 90,
        RunsByDefault = true,
    };

    protected override void Check(Survey survey, IsoAverageOptions options)
    {
        var heavy = ElementOf(survey, options) == ElementMass.Heavy;
        var boundaries = Boundaries.Of(survey.Record);
        var record = Window(survey.Record, boundaries, options.WholeDays && heavy);
        if (!options.StorageCorrection || !heavy)
            return;

        StorageCorrection.LayersOf(survey.Wall);
        DataNeeds.Duration(record, hours: 47, samples: 6, ChannelRole.InteriorHeatFlux, boundaries.Interior, boundaries.Exterior);
    }

    protected override MethodOutput Run(Survey survey, IsoAverageOptions options, EstimationContext context)
    {
        var boundaries = Boundaries.Of(survey.Record);
        var element = ElementOf(survey, options);
        var record = Window(survey.Record, boundaries, options.WholeDays && element == ElementMass.Heavy);
        context.Report("averaging", 0.1);

        var nights = element == ElementMass.Light ? Nights.Of(record, boundaries) : null;
        var included = nights is null ? null : Mask(nights, record.Count);
        var storage = options.StorageCorrection && nights is null ? new StorageCorrection(record, StorageCorrection.LayersOf(survey.Wall), boundaries) : null;
        var sums = new RunningSums(record, boundaries, included, storage);
        RequireOneWayFlow(sums);
        var checks = nights is null
            ? EndOfTest.ForHeavyElement(sums, record.StepSeconds, storage?.Check(sums.MeanDifference / sums.Resistance) ?? StoredHeat.Check(record, survey.Wall, boundaries, sums.MeanFlux, context))
            : EndOfTest.ForLightElement(sums, nights);

        var budget = RecordBudget(checks, boundaries);
        var statistical = ResistanceEstimate.Around(sums.Resistance, Math.Sqrt(budget.Sum(term => Math.Pow(term.RelativeUncertainty, 2))));
        var estimate = new ResistanceEstimate(sums.Resistance, statistical, sums.MeanDifference, boundaries, survey, PlatesFitted: 1);
        List<Warning> warnings = [.. checks.Where(check => !check.Passed).Select(EndOfTest.Explain), .. Conditions(sums, included, survey.Protocol)];
        var details = new IsoAverageDetails(
            element,
            record.Start,
            record.End,
            sums.MeanFlux,
            sums.MeanDifference,
            AirToAirUValue(record, included),
            checks,
            [.. budget, .. estimate.SystematicErrors.Select(term => new BudgetTerm(term.Source, term.Error))],
            Running(record, sums, estimate),
            storage is null ? null : new(storage.InteriorFactor, storage.ExteriorFactor, storage.Flux(0, record.Count), (estimate with { Measured = sums.MeanDifference / sums.MeanFlux }).RValue.Estimate));
        return new(estimate.ToResult(checksPassed: warnings.Count == 0, warnings, details), Fit(record, boundaries, sums.Resistance));
    }

    private static ElementMass ElementOf(Survey survey, IsoAverageOptions options) =>
        options.Element ?? (Layer.AllOf(survey.Wall)?.Sum(layer => layer.Capacity) < LightElementCapacity ? ElementMass.Light : ElementMass.Heavy);

    // The start is what goes, since the sensors are still settling then.
    private static WallRecord Window(WallRecord record, Boundaries boundaries, bool wholeDays)
    {
        DataNeeds.Plates(record, boundaries, FittedFluxes.Interior, hours: 6, samples: 6);
        if (!wholeDays)
            return record;

        // A record one sample short of a day still counts as that day.
        var days = Math.Floor((record.Count + 1) * record.StepSeconds / 86400);
        if (days < 1)
        {
            throw new UnusableDataException(
                "recordTooShort", $"The record covers {record.DurationSeconds / 3600:0.#} h, and the average is taken over whole days. Log for 24 h at least, and 72 h for a reliable result.");
        }

        var count = Math.Min(record.Count, (int)Math.Round(days * 86400 / record.StepSeconds));
        return record.Slice(record.Count - count, count);
    }

    private static bool[] Mask(List<(int First, int End)> nights, int count)
    {
        var mask = new bool[count];
        foreach (var (first, end) in nights)
            Array.Fill(mask, true, first, end - first);
        return mask;
    }

    private static void RequireOneWayFlow(RunningSums sums)
    {
        if (sums.Used == 0)
            throw new UnusableDataException("recordTooShort", "No complete readings fall in the days or nights to be averaged. Log for three whole days.");
        if (!(sums.Resistance > 0 && double.IsFinite(sums.Resistance)))
        {
            throw new UnusableDataException(
                "fluxAgainstDifference",
                $"The mean flux ({sums.MeanFlux:G3} W/m2) runs against the mean temperature difference ({sums.MeanDifference:G3} K). If the plate is " +
                "mounted backwards, give its channel a scale of -1; else measure with a steady difference of 5 K or more, or use a dynamic method.");
        }
    }

    // A failed check shows a bias of about its own size, so it widens the interval by as much.
    private static List<BudgetTerm> RecordBudget(EndOfTestCheck[] checks, Boundaries boundaries)
    {
        const double shareWhereUnchecked = 0.25;
        double Largest(Func<string, bool> named) => checks
            .Where(check => check.Limit == EndOfTest.Agreement && named(check.Name))
            .Select(check => Math.Abs(check.Value ?? shareWhereUnchecked))
            .DefaultIfEmpty(0)
            .Max();
        BudgetTerm[] terms =
        [
            new("variationOverTime", VariationOverTime),
            new("drift", Largest(name => name is not ("storedHeat" or "storageCorrection"))),
            new("storedHeat", Largest(name => name is "storedHeat" or "storageCorrection")),
            new("airAgainstRadiant", boundaries.InteriorIsAir || boundaries.ExteriorIsAir ? AirAgainstRadiant : 0),
        ];
        return [.. terms.Where(term => term.RelativeUncertainty > 0)];
    }

    private static IEnumerable<Warning> Conditions(RunningSums sums, bool[]? included, Protocol protocol)
    {
        const double leastDifference = 5;
        var missing = 1 - (double)sums.Used / (included?.Count(counts => counts) ?? sums.Count);
        if (missing > MostMissing)
            yield return new("missingSamples", $"{missing * 100:0} % of the samples are missing, so the days are not whole. Choose a window without the gaps, or use a dynamic method.");
        if (Math.Abs(sums.MeanDifference) < leastDifference)
            yield return new("smallTemperatureDifference", $"The mean temperature difference is {Math.Abs(sums.MeanDifference):0.0} K. An average needs {leastDifference} K or more, and 10 K is better: heat the room, or use a dynamic method.");
        if (protocol.Kind != ProtocolKind.Passive)
            yield return new("heatedTest", "Heating stores heat in the wall, which an average cannot follow. Use a dynamic method, or average only the days after the wall has settled.");
    }

    private static double? AirToAirUValue(WallRecord record, bool[]? included) =>
        record.Has(ChannelRole.InteriorAirTemperature) && record.Has(ChannelRole.ExteriorAirTemperature)
            ? 1 / new RunningSums(record, new(ChannelRole.InteriorAirTemperature, ChannelRole.ExteriorAirTemperature), included).Resistance
            : null;

    private static List<RunningValue> Running(WallRecord record, RunningSums sums, ResistanceEstimate estimate) =>
    [
        .. from end in Enumerable.Range(1, RunningPoints).Select(k => (int)Math.Ceiling((double)k * sums.Count / RunningPoints)).Distinct()
           let resistance = sums.Over(0, end)
           where resistance > 0 && double.IsFinite(resistance)
           let then = estimate with { Measured = resistance }
           select new RunningValue(record.TimeAt(end - 1), then.RValue.Estimate, then.UValue.Estimate),
    ];

    // The method's own model of the flux: a wall without mass.
    private static FittedSeries Fit(WallRecord record, Boundaries boundaries, double resistance)
    {
        var modelled = new double[record.Count];
        for (var i = 0; i < modelled.Length; i++)
            modelled[i] = (record[boundaries.Interior][i] - record[boundaries.Exterior][i]) / resistance;
        return new FittedSeries(record.Start, record.StepSeconds, [new(ChannelRole.InteriorHeatFlux, record[ChannelRole.InteriorHeatFlux].ToArray(), modelled)]).Thinned();
    }
}
