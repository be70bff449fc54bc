using OxyPlot;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Infrastructure.Reports;

/// <param name="Unit">As it is to be shown. Series of one unit share a panel.</param>
/// <param name="Values">Already in that unit; NaN where one is missing.</param>
public sealed record NamedSeries(string Name, string Unit, double[] Values);

/// <summary>What the estimate would have been, had the test ended after so many hours.</summary>
public sealed record DurationPoint(double Hours, Quantity UValue);

public sealed record MethodRow(string Name, Quantity RValue, Verdict Verdict, ResultScope Scope);

/// <summary>Every plot of the pages and the report. Figures come in SI, except in a <see cref="NamedSeries"/>.</summary>
public static class Plots
{
    public static Plot Series(string title, DateTimeOffset start, double stepSeconds, IEnumerable<NamedSeries> series)
    {
        var groups = series.Where(each => each.Values.Any(double.IsFinite)).GroupBy(each => each.Unit).ToArray();
        return new(
            title,
            "The readings against time. A break in a line is a gap in the record.",
            [.. groups.Select((group, i) => Charts.OverTime(
                170, start, stepSeconds, Sketch.Literal(group.Key, 16), [.. group.Select(each => ((string?)Sketch.Literal(each.Name, 32), each.Values))], i == groups.Length - 1))]);
    }

    public static Plot Series(WallRecord record, Units units) => Series(
        "Measured series",
        record.Start,
        record.StepSeconds,
        record.Roles.OrderBy(role => !role.IsTemperature()).Select(role => new NamedSeries(
            Labels.Of(role).Replace(" temperature", "", StringComparison.Ordinal),
            units.Of(role).Symbol + (role == ChannelRole.SolarIrradiance ? " of sun" : ""),
            Converted(record[role].ToArray(), units.Of(role)))));

    public static Plot Fit(FittedSeries fit, Units units) => new(
        "Measured against modelled",
        "The model should follow the measurement. The residual is measured less modelled, and should scatter about zero.",
        [.. fit.Channels.SelectMany((channel, i) => FitPanels(fit, channel, units, i == fit.Channels.Count - 1))]);

    /// <summary>Of U where the draws hold it and it describes the whole wall, else of R.</summary>
    public static Plot Posterior(PosteriorDraws draws, EstimationResult result, Units units, double? targetUValue = null)
    {
        var column = result is { Scope: ResultScope.WholeWall, Verdict: not Verdict.LowerBound } ? draws.Columns.FirstOrDefault(each => each.Name == "uValue") : null;
        var (name, unit, quantity, target) = column is null ? ("R-value", units.R, result.RValue, null) : ("U-value", units.U, result.UValue, targetUValue);
        var curve = Charts.Density(Converted((column ?? draws.Columns[0]).Values, unit));
        var (lower, upper) = (unit.Convert(quantity.Lower), unit.Convert(quantity.Upper));
        return new(
            $"Probable values of the {name}",
            $"The higher the curve, the more probable the value. The shading is the 95 % interval, {unit.Range(quantity)} {unit.Symbol}." +
            (result.Verdict == Verdict.LowerBound ? " Only its lower end rests on the measurement." : ""),
            new Panel(190, () =>
            {
                var model = Charts.Model(Charts.Axis($"{name} ({unit.Symbol})"), Charts.Hidden(0, 1.05));
                model.Series.Add(Charts.Band(Charts.Blue, [.. curve.Where(point => point.X >= lower && point.X <= upper).Select(point => (point.X, 0.0, point.Y))]));
                model.Series.Add(Charts.Line(null, 0, curve));
                model.Series.Add(Upright($"Estimate {unit.Number(quantity)}", 2, unit.Convert(quantity.Estimate)));
                if (target is { } limit)
                    model.Series.Add(Upright($"Target {unit.Number(limit)}", 1, unit.Convert(limit)));
                return model;
            }));
    }

    /// <param name="method">The estimate's, with its interval; may be empty.</param>
    /// <param name="average">ISO 9869-1's running average; may be empty, but not both.</param>
    public static Plot ByDuration(IReadOnlyList<DurationPoint> method, IReadOnlyList<DurationPoint> average, Units units) => new(
        "Estimate against test duration",
        "The U-value that the test would have given, had it ended earlier." + (method.Count > 0 ? " The shading is the 95 % interval." : ""),
        new Panel(220, () =>
        {
            var unit = units.U;
            var model = Charts.Model(Charts.Axis("Hours of test", 0), Charts.Axis($"U ({unit.Symbol})"));
            DataPoint At(DurationPoint point) => new(point.Hours, unit.Convert(point.UValue.Estimate));
            if (method.Count > 0)
            {
                model.Series.Add(Charts.Band(Charts.Blue, [.. method.Select(point => (point.Hours, unit.Convert(point.UValue.Lower), unit.Convert(point.UValue.Upper)))]));
                var line = Charts.Line("Estimate", 0, method.Select(At));
                (line.MarkerType, line.MarkerSize, line.MarkerFill) = (MarkerType.Diamond, 3, Charts.Blue);
                model.Series.Add(line);
            }

            // An average's first hours can be wild, and would flatten all the rest.
            if (average.Count > 0 && Math.Abs(At(average[^1]).Y) is var final)
                model.Series.Add(Charts.Line("ISO 9869-1 average", 1, average.Select(At).Select(point => point.Y > 0 && point.Y < 3 * final ? point : DataPoint.Undefined)));
            return model;
        }));

    public static Plot Layers(IReadOnlyList<LayerEstimate> layers, Units units) => new(
        "The wall's layers",
        "Each layer's resistance, inside first, with a line for its 95 % interval. The test fixes their sum far better than any one of them.",
        Charts.Rows(
            [.. layers.Select(layer => $"{Sketch.Literal(Labels.Words(layer.Name), 34)}: {units.R.Number(layer.Resistance)}")],
            $"R ({units.R.Symbol})",
            1.03 * units.R.Convert(layers.Max(layer => layer.Resistance.Upper)),
            model =>
            {
                foreach (var (row, layer) in layers.Index())
                {
                    model.Bar(row, 0, units.R.Convert(layer.Resistance.Estimate), OxyColor.FromAColor(110, Charts.Blue));
                    model.Series.Add(Charts.Line(null, 0, [new(units.R.Convert(layer.Resistance.Lower), -row), new(units.R.Convert(layer.Resistance.Upper), -row)]));
                }
            }));

    public static Plot Uncertainty(IReadOnlyList<UncertaintyShare> budget)
    {
        var shares = budget.OrderByDescending(term => term.Share).ToArray();
        return new(
            "Uncertainty by source",
            "Each source's share of the variance of R. Reducing the largest narrows the interval most.",
            Charts.Rows([.. shares.Select(term => $"{Labels.Source(term.Source)}: {Units.Percent(term.Share)}")], "Share of the variance (%)", 100, model =>
            {
                foreach (var (row, term) in shares.Index())
                    model.Bar(row, 0, 100 * term.Share, Charts.Blue);
            }));
    }

    /// <param name="methods">Best-ranked first.</param>
    public static Plot Methods(IReadOnlyList<MethodRow> methods, Units units)
    {
        // One wild interval must not squeeze the others out of sight.
        var end = 1.05 * units.R.Convert(Math.Min(methods.Max(row => row.RValue.Upper), 3 * methods.Max(row => row.Verdict == Verdict.Reliable || row == methods[0] ? row.RValue.Upper : 0)));
        double Shown(double resistance) => Math.Clamp(units.R.Convert(resistance), 0, Math.Max(end, 0));
        return new(
            "Methods side by side",
            "Each method's R-value (diamond) and 95 % interval (bar). A bar that reaches the right edge goes on beyond it.",
            Charts.Rows([.. methods.Select(row => Describe(row, units))], $"R ({units.R.Symbol})", end, model =>
            {
                foreach (var (row, method) in methods.Index())
                {
                    var bound = method.Verdict == Verdict.LowerBound;
                    model.Bar(row, Shown(method.RValue.Lower), bound ? end : Shown(method.RValue.Upper), OxyColor.FromAColor(110, method.Verdict == Verdict.Reliable ? Charts.Blue : Charts.Orange));
                    if (!bound && units.R.Convert(method.RValue.Estimate) <= end)
                        model.Series.Add(Charts.Marker(Shown(method.RValue.Estimate), -row));
                }
            }));
    }

    /// <param name="quantity">Such as "U-value".</param>
    /// <param name="before">Draws, in SI.</param>
    public static Plot BeforeAndAfter(string quantity, double[] before, double[] after, DisplayUnit unit) => new(
        $"{quantity} before and after",
        "The higher a curve, the more probable the value. The less the two overlap, the surer the change.",
        new Panel(200, () =>
        {
            var model = Charts.Model(Charts.Axis($"{quantity} ({unit.Symbol})"), Charts.Hidden(0, 1.05));
            foreach (var (name, style, colour, draws) in new[] { ("Before", 1, Charts.Orange, before), ("After", 0, Charts.Blue, after) })
            {
                var curve = Charts.Density(Converted(draws, unit));
                model.Series.Add(Charts.Band(colour, [.. curve.Select(point => (point.X, 0.0, point.Y))]));
                model.Series.Add(Charts.Line(name, style, curve));
            }

            return model;
        }));

    private static string Describe(MethodRow row, Units units) =>
        $"{Sketch.Literal(row.Name)}: " +
        (row.Verdict == Verdict.LowerBound ? $"at least {units.R.Number(row.RValue.Lower)}" : $"{units.R.Number(row.RValue)}, {(row.Verdict == Verdict.Reliable ? "reliable" : "inconclusive")}") +
        (row.Scope == ResultScope.InsulationSystem ? ", inner layers" : "");

    private static Panel[] FitPanels(FittedSeries fit, FittedChannel channel, Units units, bool last)
    {
        var unit = units.Of(channel.Role);
        var (measured, modelled) = (Converted(channel.Measured, unit), Converted(channel.Modelled, unit));
        return
        [
            Charts.OverTime(170, fit.Start, fit.StepSeconds, unit.Symbol, [(Labels.Of(channel.Role), measured), ("Model", modelled)], false),
            Charts.OverTime(100, fit.Start, fit.StepSeconds, "Residual", [(null, [.. measured.Zip(modelled, (seen, expected) => seen - expected)])], last),
        ];
    }

    private static OxyPlot.Series.LineSeries Upright(string name, int style, double x) => Charts.Line(name, style, [new(x, 0), new(x, 1.05)]);

    private static double[] Converted(double[] values, DisplayUnit unit) => Array.ConvertAll(values, unit.Convert);
}
