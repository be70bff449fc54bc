using System.Globalization;
using System.Text.RegularExpressions;
using PdfSharp.Drawing;

namespace Wallflux.Infrastructure.Reports;

internal sealed record TextStyle(double Size, XColor Colour, bool Bold = false)
{
    public double Leading => 1.4 * Size;
}

/// <summary>Measures, wraps and draws plain text in whichever fonts have its letters.</summary>
internal sealed partial class PdfText
{
    private readonly PdfFonts fonts = new();
    private readonly XGraphics ruler = XGraphics.CreateMeasureContext(new(1000, 1000), XGraphicsUnit.Point, XPageDirection.Downwards);

    public double Width(string line, TextStyle style) => Runs(line, style).Sum(run => ruler.MeasureString(run.Text, run.Font).Width);

    public void Draw(XGraphics page, string line, TextStyle style, double x, double baseline)
    {
        foreach (var (text, font) in Runs(RightToLeft().Replace(line, run => string.Concat(Letters(run.Value).Reverse())), style))
        {
            page.DrawString(text, font, new XSolidBrush(style.Colour), x, baseline);
            x += ruler.MeasureString(text, font).Width;
        }
    }

    /// <summary>Breaks at spaces, and within a word only where it is wider than a line.</summary>
    public List<string> Wrap(string text, TextStyle style, double width)
    {
        var lines = new List<string>();
        foreach (var paragraph in text.ReplaceLineEndings("\n").Split('\n'))
        {
            var (line, used) = ("", 0.0);
            foreach (var piece in Words().Split(paragraph).SelectMany(word => Width(word, style) > width ? Letters(word) : [word]))
            {
                if (line.Length > 0 && used + Width(piece.TrimEnd(), style) > width)
                {
                    lines.Add(line.TrimEnd());
                    (line, used) = ("", 0);
                }

                (line, used) = (line + piece, used + Width(piece, style));
            }

            lines.Add(line.TrimEnd());
        }

        return lines;
    }

    private static IEnumerable<string> Letters(string text)
    {
        for (var letters = StringInfo.GetTextElementEnumerator(text); letters.MoveNext();)
            yield return letters.GetTextElement();
    }

    // A per cent sign stays with its figure.
    [GeneratedRegex("(?<= )(?!%)")]
    private static partial Regex Words();

    // Hebrew and Arabic letters, with the spaces between them; not Arabic digits, which run from the left.
    [GeneratedRegex(@"[\u0590-\u065F\u066E-\u06EF]+(?: +[\u0590-\u065F\u066E-\u06EF]+)*")]
    private static partial Regex RightToLeft();

    [GeneratedRegex(@"[\p{Cc}\p{Cf}]")]
    private static partial Regex Invisible();

    private List<(string Text, XFont Font)> Runs(string line, TextStyle style) =>
        fonts.Runs(Invisible().Replace(line, mark => char.IsWhiteSpace(mark.Value[0]) ? " " : ""), style.Size, style.Bold);
}
