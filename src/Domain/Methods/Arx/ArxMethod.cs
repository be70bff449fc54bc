using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Arx;

/// <summary>The black-box models A', B' and C' of Francois 2020: the steady-state gain of an autoregression of the inner flux.</summary>
internal sealed class ArxMethod : EstimationMethod<ArxOptions>
{
    private const int HeatedOrder = 25, PassiveOrder = 12, CurvePoints = 12;

    public override MethodDescription Description { get; } = new()
    {
        Name = "arx",
        Version = 1,
        Title = "ARX black-box model",
        Summary = "Regresses the flux on its own past and on the temperatures, with no model of the wall. Suits a heated room under a steady outside, or a passive record of weeks.",
        Source = "Francois, Ibos, Feuillet and Meulemans 2020, Energy and Buildings 226, section 4.3",
        Needs = ["Heat flux on the inner face", "The inner surface temperature; for B also the one behind the insulation; for C one on each side", "1 h of heating, best 5 h; or 48 h of passive logging, best 20 days"],
        Protocols = [ProtocolKind.Passive, ProtocolKind.HeatedRoom],
        Rank = 70,
    };

    protected override void Check(Survey survey, ArxOptions options) => Prepare(survey, options);

    protected override MethodOutput Run(Survey survey, ArxOptions options, EstimationContext context)
    {
        var (model, boundaries, series, order) = Prepare(survey, options);
        var record = series.Record;
        var (best, fit) = series.Fit(order, record.Count);

        // A root near 1 in both polynomials leaves their ratio to the noise; a shorter model has none to spare.
        while (!(best.Resistance > 0) && options.Order is null && order > 1)
            (best, fit) = series.Fit(--order, record.Count);
        if (!(best.Resistance > 0))
            throw new UnusableDataException("noEstimate", $"ARX model {model} finds no positive resistance in this record. Check the plate's direction, then try another order, a longer record or the layered method.");

        var orders = Curve(series, k => ((int)Math.Ceiling(1.5 * order * k / CurvePoints), record.Count), context.Stretch("varying the order", 0, 0.5));
        var durations = Curve(series, k => (order, record.Count * k / CurvePoints), context.Stretch("varying the duration", 0.5, 1));
        Doubt[] doubts = [.. ArxDoubts.Of(survey, series, model, boundaries)];
        var error = Regression.Combined(
        [
            best.StandardDeviation / best.Resistance,
            Scatter(best, orders.Where(other => 2 * other.Order >= order)),
            Scatter(best, durations.Where(other => other.Hours >= 0.6 * best.Hours)),
            .. doubts.Select(doubt => doubt.Error),
        ]);

        // Offsets cancel in a rise.
        var difference = survey.Protocol.Kind == ProtocolKind.Passive ? Regression.MeanDifference(record, boundaries) : double.PositiveInfinity;
        var result = new ResistanceEstimate(best.Resistance, ResistanceEstimate.Around(best.Resistance, error), difference, boundaries, survey, PlatesFitted: 1)
            .ToResult(doubts.Length == 0, doubts.Select(doubt => doubt.Warning), new ArxDetails(model, record.StepSeconds, best, Math.Sqrt(fit.Variance), orders, durations));
        return new(
            result with { Scope = model == ArxModel.C ? ResultScope.WholeWall : ResultScope.InsulationSystem },
            new(record.Start, record.StepSeconds, [new(ChannelRole.InteriorHeatFlux, record[ChannelRole.InteriorHeatFlux].ToArray(), fit.Modelled)]));
    }

    private static (ArxModel Model, Boundaries Boundaries, ArxSeries Series, int Order) Prepare(Survey survey, ArxOptions options)
    {
        var passive = survey.Protocol.Kind == ProtocolKind.Passive;
        var model = options.Model ?? (passive ? ArxModel.C : ArxModel.A);
        if (passive && model == ArxModel.A)
            throw new UnusableDataException("unsuitedProtocol", "Model A ignores the outside, so it needs a heated room. Choose model C for a passive record.");

        var boundaries = BoundariesOf(survey.Record, model);
        var series = new ArxSeries(survey, model == ArxModel.A ? [boundaries.Interior] : [boundaries.Interior, boundaries.Exterior]);
        if (passive)
            DataNeeds.TemperatureDifference(series.Record, boundaries);

        var wanted = options.Order ?? (passive ? PassiveOrder : HeatedOrder);
        var order = Enumerable.Range(1, wanted).LastOrDefault(each => series.Supports(each, series.Record.Count));
        return order >= (options.Order ?? 1)
            ? (model, boundaries, series, order)
            : throw new UnusableDataException("recordTooShort", $"The record's unbroken stretches support an order of {order} at most, not {wanted}. Lower the order, or log for longer without gaps.");
    }

    private static Boundaries BoundariesOf(WallRecord record, ArxModel model)
    {
        DataNeeds.Channel(record, ChannelRole.InteriorHeatFlux, "the heat flux on the wall's inner face");
        DataNeeds.LivePlate(record, ChannelRole.InteriorHeatFlux);
        if (model == ArxModel.C)
            return Boundaries.Of(record);

        DataNeeds.Channel(record, ChannelRole.InteriorSurfaceTemperature, "the temperature of the wall's inner face");
        if (model == ArxModel.B)
            DataNeeds.Channel(record, ChannelRole.InterfaceTemperature, "the temperature behind the insulation");
        return new(ChannelRole.InteriorSurfaceTemperature, ChannelRole.InterfaceTemperature);
    }

    private static List<ArxEstimate> Curve(ArxSeries series, Func<int, (int Order, int Count)> point, EstimationContext context)
    {
        var curve = new List<ArxEstimate>();
        foreach (var (order, count) in Enumerable.Range(1, CurvePoints).Select(point).Distinct())
        {
            context.Report("fitting", (double)curve.Count / CurvePoints);
            if (series.Supports(order, count))
                curve.Add(series.Fit(order, count).Estimate);
        }

        return curve;
    }

    // The largest relative move that an equally defensible choice makes, read as a 95 % bound.
    private static double Scatter(ArxEstimate best, IEnumerable<ArxEstimate> others) =>
        others.Append(best).Max(other => Math.Abs(other.Resistance / best.Resistance - 1)) / ResistanceEstimate.Z95;
}
