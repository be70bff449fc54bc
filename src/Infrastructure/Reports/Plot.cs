using System.Globalization;
using System.Net;
using System.Text;
using OxyPlot;

namespace Wallflux.Infrastructure.Reports;

/// <summary>A figure of one or more stacked panels, which can be laid out at any width.</summary>
public sealed class Plot
{
    private readonly IReadOnlyList<Panel> panels;

    internal Plot(string title, string caption, params IReadOnlyList<Panel> panels) => (Title, Caption, this.panels) = (title, caption, panels);

    /// <summary>Plain text. It is not drawn, but screen readers get it.</summary>
    public string Title { get; }

    /// <summary>Plain text on how to read the plot.</summary>
    public string Caption { get; }

    internal double Height => panels.Sum(panel => panel.Height);

    /// <summary>Markup that is safe to place in a page as it is: text is escaped, and it has no style, script or id. It fills its container's width.</summary>
    /// <param name="width">The width in CSS pixels at which the lettering is 12 px. About 340 suits a phone, and 720 a desktop's column.</param>
    public string ToSvg(int width = 460)
    {
        var sketch = Draw(width);
        var svg = new StringBuilder();
        svg.Append(CultureInfo.InvariantCulture, $"""<svg class="plot" role="img" viewBox="0 0 {width} {Height}" width="100%" font-family="system-ui,sans-serif" stroke-linejoin="round">""");
        svg.Append(CultureInfo.InvariantCulture, $"""<title>{WebUtility.HtmlEncode(Title)}</title><desc>{WebUtility.HtmlEncode(Caption)}</desc><rect width="{width}" height="{Height}" fill="#fff"/>""");
        svg.AppendJoin("", sketch.Outlines.Select(Element)).AppendJoin("", sketch.Letterings.Select(Element));
        return svg.Append("</svg>").ToString();
    }

    internal Sketch Draw(double width)
    {
        var (sketch, top) = (new Sketch(), 0.0);
        foreach (var panel in panels)
        {
            var model = panel.Build();
            ((IPlotModel)model).Update(true);
            ((IPlotModel)model).Render(sketch, new(0, top, width, panel.Height));
            if (model.GetLastPlotException() is { } fault)
                throw new InvalidOperationException($"The plot \"{Title}\" cannot be drawn.", fault);
            top += panel.Height;
        }

        return sketch;
    }

    private static string Element(Outline outline)
    {
        var points = string.Join(' ', outline.Points.Select(point => $"{point.X:0.#},{point.Y:0.#}"));
        var stroke = outline.Stroke.IsVisible() ? $"{Paint("stroke", outline.Stroke)} stroke-width=\"{outline.Thickness:0.##}\"" : "";
        var dashes = outline.Dashes is { Length: > 0 } lengths ? $" stroke-dasharray=\"{string.Join(' ', lengths.Select(length => $"{length * outline.Thickness:0.#}"))}\"" : "";
        return $"<{(outline.Closed ? "polygon" : "polyline")} points=\"{points}\"{Paint("fill", outline.Fill)}{stroke}{dashes}/>";
    }

    private static string Element(Lettering text)
    {
        var anchor = text.Anchor switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        var turn = text.Degrees == 0 ? "" : $" transform=\"rotate({text.Degrees:0.#} {text.At.X:0.#} {text.At.Y:0.#})\"";
        var weight = text.Bold ? " font-weight=\"600\"" : "";
        return $"<text x=\"{text.At.X:0.#}\" y=\"{text.At.Y + text.Drop:0.#}\" font-size=\"{text.Size:0.#}\" fill=\"#1c2530\" text-anchor=\"{anchor}\"{weight}{turn}>{WebUtility.HtmlEncode(text.Text)}</text>";
    }

    private static string Paint(string attribute, OxyColor colour) => !colour.IsVisible()
        ? $" {attribute}=\"none\""
        : $" {attribute}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"" + (colour.A < byte.MaxValue ? $" {attribute}-opacity=\"{colour.A / 255.0:0.##}\"" : "");
}

/// <param name="Build">Makes a fresh model each time, since drawing changes it.</param>
internal sealed record Panel(double Height, Func<PlotModel> Build);
