using System.Xml.Linq;
using UglyToad.PdfPig;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Infrastructure.Tests.Reports;

public sealed class RenderingTests
{
    private const string Name = "<b>Zoë</b> & T_{si} Ελλάδα Стена";

    private static readonly DateTimeOffset Start = new(2025, 1, 10, 7, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(50, 0.0)]
    [InlineData(200_000, 1e4)]
    public void A_series_stays_text_inside_its_frame_with_no_style(int count, double swing)
    {
        double[] values = [.. Enumerable.Range(0, count).Select(i => i % 7 == 3 ? double.NaN : 5 + (swing * Math.Sin(i / 900.0)))];
        var plot = Plots.Series(Name, Start, 60, [new(Name, "°C", values), new("Empty", "V", [double.NaN])]);
        var svg = XElement.Parse(plot.ToSvg(340));

        Assert.Equal(Name, svg.Element("title")!.Value);
        Assert.Contains(Name, svg.Elements("text").Select(text => text.Value));
        Assert.DoesNotContain(svg.DescendantsAndSelf(), element => element.Name == "style" || element.Attribute("style") is not null);
        Assert.All(plot.Draw(340).Outlines.SelectMany(outline => outline.Points), point => Assert.True(point is { X: >= 0 and <= 340, Y: >= 0 } && point.Y <= plot.Height));
    }

    [Fact]
    public void A_density_has_the_shape_of_its_draws()
    {
        var draws = Enumerable.Range(1, 3999).Select(i => MathNet.Numerics.Distributions.Normal.InvCDF(2, 0.1, i / 4000.0));

        Assert.All(Charts.Density(draws), point => Assert.Equal(Math.Exp(-0.5 * Math.Pow((point.X - 2) / 0.1, 2)), point.Y, 0.02));
    }

    [Fact]
    public void Before_and_after_differ_by_more_than_colour()
    {
        var svg = XElement.Parse(Plots.BeforeAndAfter("U-value", [1.6, 1.7, 1.75, 1.8], [0.3, 0.3, 0.3], Units.Si.U).ToSvg());
        var curves = svg.Elements("polyline").Where(line => line.Attribute("points")!.Value.Count(letter => letter == ' ') > 5);

        Assert.Equal(2, curves.Select(curve => (string?)curve.Attribute("stroke-dasharray")).Distinct().Count());
    }

    [Fact]
    public void The_pdf_keeps_every_letter_within_its_margins()
    {
        var words = Enumerable.Range(0, 2000).Select(i => $"w{i}.").ToArray();
        Block[] blocks =
        [
            new Heading("Site"), Table.Facts(("Notes", string.Join(' ', words)), ("Hash", new string('f', 300)), ("Unassigned", "a\u0378\u0007b")),
            new Figure(Plots.Uncertainty([new UncertaintyShare("sun", 1)])),
        ];
        using var pdf = PdfDocument.Open(new Report("Kind", Name, "Footer", blocks).ToPdf());
        var text = string.Concat(pdf.GetPages().Select(page => page.Text));

        Assert.True(pdf.NumberOfPages > 1);
        Assert.All([Name, "a[U+0378]b", "Sun on the wall: 100 %", .. words], expected => Assert.Contains(expected, text, StringComparison.Ordinal));
        Assert.All(pdf.GetPages().SelectMany(page => page.Letters), letter => Assert.True(letter.EndBaseLine is { X: > 50 and < 545, Y: > 30 and < 800 }));
    }
}
