using OxyPlot;

namespace Wallflux.Infrastructure.Reports;

internal sealed record Outline(ScreenPoint[] Points, bool Closed, OxyColor Fill, OxyColor Stroke, double Thickness, double[]? Dashes);

/// <param name="At">The point about which the text turns.</param>
/// <param name="Drop">From that point down to the baseline.</param>
internal sealed record Lettering(ScreenPoint At, double Drop, string Text, double Size, bool Bold, double Degrees, HorizontalAlignment Anchor);

/// <summary>What OxyPlot draws, kept for SVG and PDF alike. Nothing is clipped, so each plot's axes must span its data.</summary>
internal sealed class Sketch : ClippingRenderContext
{
    private const string WordJoiner = "\u2060";

    // The reader's font is unknown, so widths are those of a wide one.
    private const double NarrowLetter = 0.56, LineHeight = 1.2;
    private const char FirstWideLetter = '\u2e80';

    public List<Outline> Outlines { get; } = [];

    public List<Lettering> Letterings { get; } = [];

    /// <summary>Shortens a user's text, and hides from OxyPlot the braces that it would read as subscripts.</summary>
    public static string Literal(string text, int longest = 40)
    {
        var letters = text.ReplaceLineEndings(" ").EnumerateRunes().ToArray();
        return (string.Concat(letters.Take(longest)) + (letters.Length > longest ? "…" : "")).Replace("{", WordJoiner + "{", StringComparison.Ordinal);
    }

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Add(new([.. points], false, OxyColors.Undefined, stroke, thickness, dashArray));

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray, LineJoin lineJoin) =>
        Add(new([.. points], true, fill, stroke, thickness, dashArray));

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight, double rotate, HorizontalAlignment halign, VerticalAlignment valign, OxySize? maxSize)
    {
        var drop = fontSize * valign switch { VerticalAlignment.Top => 0.95, VerticalAlignment.Middle => 0.35, _ => -0.25 };
        if (!string.IsNullOrEmpty(text))
            Letterings.Add(new(p, drop, text.Replace(WordJoiner, "", StringComparison.Ordinal), fontSize, fontWeight > FontWeights.Normal, rotate, halign));
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(fontSize * text.Sum(letter => letter < FirstWideLetter ? NarrowLetter : 1), fontSize * LineHeight);

    protected override void SetClip(OxyRect clippingRectangle)
    {
    }

    protected override void ResetClip()
    {
    }

    private void Add(Outline outline)
    {
        if (outline.Points.Length > 1 && (outline.Fill.IsVisible() || outline.Stroke.IsVisible()) && outline.Points.All(point => double.IsFinite(point.X + point.Y)))
            Outlines.Add(outline.Thickness > 0 ? outline : outline with { Stroke = OxyColors.Undefined });
    }
}
