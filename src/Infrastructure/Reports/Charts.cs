using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Wallflux.Infrastructure.Reports;

/// <summary>The look that all plots share. Lines differ by their dashes as well as their colours.</summary>
internal static class Charts
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1c2530"), Blue = OxyColor.Parse("#0b62a4"), Orange = OxyColor.Parse("#c8500a");

    private const int MostPoints = 700, Bins = 48;

    private static readonly OxyColor Grid = OxyColor.Parse("#e3e7eb"), Rule = OxyColor.Parse("#8a949e");
    private static readonly OxyColor[] Colours = [Blue, Orange, OxyColor.Parse("#00795c"), OxyColor.Parse("#8f4a96"), Ink];
    private static readonly double[]?[] Dashes = [null, [4, 2], [1, 1.5], [7, 2, 1, 2], [10, 4], [2, 4]];
    private static readonly double[] TickHours = [1 / 60.0, 1 / 12.0, 0.25, 0.5, 1, 2, 3, 6, 12, 24, 48, 96, 168, 336, 720, 2160, 4380, 8760];

    public static OxyColor Tint(OxyColor colour) => OxyColor.FromAColor(60, colour);

    public static PlotModel Model(Axis x, Axis y)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = 12,
            Padding = new(0, 4, 0, 0),
            PlotMargins = new(y.IsAxisVisible ? 56 : 14, 4, 20, !x.IsAxisVisible ? 2 : x.Title is null ? 24 : 45),
            PlotAreaBorderThickness = new(y.IsAxisVisible ? 1 : 0, 0, 0, x.IsAxisVisible ? 1 : 0),
            PlotAreaBorderColor = Rule,
        };
        (x.Position, y.Position, y.IntervalLength) = (AxisPosition.Bottom, AxisPosition.Left, 22);
        model.Axes.Add(x);
        model.Axes.Add(y);
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 26,
            LegendItemSpacing = 10,
            LegendPadding = 0,
            LegendMargin = 4,
        });
        return model;
    }

    public static LinearAxis Axis(string? title, double minimum = double.NaN, double maximum = double.NaN) => new()
    {
        Title = title,
        Minimum = minimum,
        Maximum = maximum,
        MinimumPadding = 0.04,
        MaximumPadding = 0.04,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = Grid,
        TicklineColor = Rule,
        MajorTickSize = 4,
        MinorTickSize = 0,
        AxisTitleDistance = 7,
        StringFormat = "0.#####",
    };

    public static LinearAxis Hidden(double minimum, double maximum) => new() { IsAxisVisible = false, Minimum = minimum, Maximum = maximum };

    /// <summary>Curves against the clock, which is counted in hours from the first day's midnight so that ticks fall on round times.</summary>
    public static Panel OverTime(double height, DateTimeOffset start, double stepSeconds, string unit, IReadOnlyList<(string? Name, double[] Values)> curves, bool last) => new(
        height + (16 * ((curves.Count - 1) / 2)) + (last ? 18 : 0),
        () =>
        {
            var (midnight, first, step) = (start.UtcDateTime.Date, start.UtcDateTime.TimeOfDay.TotalHours, stepSeconds / 3600);
            var span = step * Math.Max(1, curves.Max(curve => curve.Values.Length) - 1);
            var time = Axis(last ? $"Time (UTC), from {start.UtcDateTime:d MMM yyyy}" : null, first, first + span);
            time.MinorStep = time.MajorStep = TickHours.FirstOrDefault(hours => span / hours <= 5.5, span / 4);
            time.LabelFormatter = hours => midnight.AddSeconds(Math.Round(hours * 3600)) is var at && at.TimeOfDay == TimeSpan.Zero || time.MajorStep >= 24 ? $"{at:d MMM}" : $"{at:HH:mm}";
            var model = Model(time, Axis(unit));
            foreach (var (index, (name, values)) in curves.Index())
                model.Series.Add(Line(name, index, Thinned(values).Select(point => new DataPoint(first + (point.X * step), point.Y))));
            return model;
        });

    public static LineSeries Line(string? name, int style, IEnumerable<DataPoint> points)
    {
        var line = new LineSeries { Title = name, Color = Colours[style % Colours.Length], Dashes = Dashes[style % Dashes.Length], StrokeThickness = 1.4, MinimumSegmentLength = 0.5 };
        line.Points.AddRange(points);
        return line;
    }

    public static AreaSeries Band(OxyColor colour, IReadOnlyList<(double X, double Lower, double Upper)> points)
    {
        var band = new AreaSeries { Fill = Tint(colour), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent, StrokeThickness = 0 };
        band.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Upper)));
        band.Points2.AddRange(points.Select(point => new DataPoint(point.X, point.Lower)));
        return band;
    }

    public static LineSeries Marker(double x, double y)
    {
        var marker = Line(null, 0, [new(x, y)]);
        (marker.MarkerType, marker.MarkerSize, marker.MarkerFill) = (MarkerType.Diamond, 4, Ink);
        return marker;
    }

    /// <summary>Rows from the top, each with its label above it, where a long one still fits on a phone. A row's mark belongs at y = -index.</summary>
    public static Panel Rows(IReadOnlyList<string> labels, string axis, double maximum, Action<PlotModel> mark) => new(
        52 + (36 * labels.Count),
        () =>
        {
            var values = Axis(axis, 0, maximum > 0 ? maximum : 1);
            values.MajorGridlineStyle = LineStyle.None;
            var model = Model(values, Hidden(0.6 - labels.Count, 0.7));
            foreach (var (row, label) in labels.Index())
            {
                model.Annotations.Add(new TextAnnotation
                {
                    Text = label,
                    TextPosition = new(0, 0.18 - row),
                    TextHorizontalAlignment = HorizontalAlignment.Left,
                    TextVerticalAlignment = VerticalAlignment.Bottom,
                    StrokeThickness = 0,
                    Padding = new(0),
                });
            }

            mark(model);
            return model;
        });

    public static void Bar(this PlotModel model, int row, double from, double to, OxyColor fill) => model.Series.Add(new RectangleBarSeries
    {
        FillColor = fill,
        StrokeThickness = 0,
        Items = { new(from, -row - 0.15, to, -row + 0.15) },
    });

    /// <summary>A Gaussian kernel density with Silverman's width, scaled to a peak of one, over all but the outermost draws.</summary>
    public static DataPoint[] Density(IEnumerable<double> draws)
    {
        var sorted = draws.Where(double.IsFinite).Order().ToArray();
        double Quantile(double share) => sorted[(int)(share * (sorted.Length - 1))];
        var width = Math.Max(0.9 * (Quantile(0.75) - Quantile(0.25)) / 1.34 * Math.Pow(sorted.Length, -0.2), 1e-6 * (1e-3 + Math.Abs(Quantile(0.5))));
        var (from, to) = (Math.Max(Quantile(0.002) - (2 * width), Math.Min(0, sorted[0])), Quantile(0.998) + (2 * width));
        width = Math.Max(width, (to - from) / Bins);
        DataPoint[] curve =
        [
            .. Enumerable.Range(0, (2 * Bins) + 1).Select(i => double.Lerp(from, to, i / (2.0 * Bins)))
                .Select(x => new DataPoint(x, sorted.Sum(draw => Math.Exp(-0.5 * (draw - x) * (draw - x) / (width * width))))),
        ];
        var peak = curve.Max(point => point.Y);
        return [.. curve.Select(point => new DataPoint(point.X, point.Y / peak))];
    }

    /// <summary>Means of neighbouring samples, against their mean index. A block with no reading breaks the line.</summary>
    private static IEnumerable<DataPoint> Thinned(double[] values)
    {
        var block = Math.Max(1, (values.Length + MostPoints - 1) / MostPoints);
        return values.Chunk(block).Select((chunk, i) => new DataPoint((i * block) + ((chunk.Length - 1) / 2.0), chunk.Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average()));
    }
}
