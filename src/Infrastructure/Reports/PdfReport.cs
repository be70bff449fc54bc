using OxyPlot;
using PdfSharp.Drawing;
using PdfSharp.Pdf;

namespace Wallflux.Infrastructure.Reports;

/// <summary>Flows a report's blocks down the pages of a PDF. Lengths are in points.</summary>
internal sealed class PdfReport
{
    private const double Margin = 52, Gap = 8, CellPadding = 3, PlotScale = 0.68;

    // PDFsharp's font caches are shared by the process.
    private static readonly Lock OneAtATime = new();

    private static readonly XColor Ink = Colour(Charts.Ink), Blue = Colour(Charts.Blue), Grey = XColor.FromArgb(0x55, 0x61, 0x6d);
    private static readonly TextStyle Body = new(9.5, Ink), Strong = Body with { Bold = true }, Cell = new(9, Ink), Small = new(8, Grey);

    private readonly PdfDocument document;
    private readonly XSize paper;
    private readonly PdfText text = new();
    private readonly List<XGraphics> pages = [];
    private double y;

    private PdfReport(PdfDocument document, XSize paper) => (this.document, this.paper) = (document, paper);

    private XGraphics Page => pages[^1];

    private double Width => paper.Width - (2 * Margin);

    private double Bottom => paper.Height - Margin - Gap;

    public static byte[] Write(Report report, bool letter)
    {
        lock (OneAtATime)
        {
            using var document = new PdfDocument { Language = "en" };
            (document.Info.Title, document.Info.Subject, document.Info.Creator) = (report.Title, report.Kind, "Wallflux");
            new PdfReport(document, letter ? new(612, 792) : new(595, 842)).Compose(report);
            using var file = new MemoryStream();
            document.Save(file);
            return file.ToArray();
        }
    }

    private static XColor Colour(OxyColor colour) => XColor.FromArgb(colour.A, colour.R, colour.G, colour.B);

    private void Compose(Report report)
    {
        NewPage();
        Flow(report.Kind, new(10.5, Blue, true));
        Flow(report.Title, new(19, Ink, true));
        y += Gap;
        foreach (var (index, block) in report.Blocks.Index())
        {
            Add(block, report.Blocks.ElementAtOrDefault(index + 1));
            y += Gap;
        }

        foreach (var (index, page) in pages.Index())
        {
            var (number, baseline) = ($"Page {index + 1} of {pages.Count}", paper.Height - Margin + (2 * Gap));
            text.Draw(page, text.Wrap(report.Footer, Small, Width - 60)[0], Small, Margin, baseline);
            text.Draw(page, number, Small, Margin + Width - text.Width(number, Small), baseline);
            page.Dispose();
        }
    }

    private void Add(Block block, Block? next)
    {
        switch (block)
        {
            case Heading heading:
                Reserve(40 + (next is Figure figure ? HeightOf(figure.Plot) : 150));
                y += Gap;
                Flow(heading.Text, new(12.5, Blue, true));
                Page.DrawLine(new XPen(Blue, 0.6), Margin, y, Margin + Width, y);
                document.Outlines.Add(heading.Text, document.Pages[pages.Count - 1]);
                break;
            case Paragraph { Emphasis: Emphasis.Notice } notice:
                AddNotice(notice.Text);
                break;
            case Paragraph paragraph:
                Flow(paragraph.Text, paragraph.Emphasis == Emphasis.Lead ? new(12, Ink, true) : Body);
                break;
            case Bullets bullets:
                AddBullets(bullets.Items);
                break;
            case KeyFigures figures:
                AddFigures(figures);
                break;
            case Table table:
                AddTable(table);
                break;
            case Figure { Plot: var plot }:
                AddPlot(plot);
                break;
        }
    }

    private void AddNotice(string notice)
    {
        var height = (text.Wrap(notice, Body, Width - 24).Count * Body.Leading) + 10;
        Reserve(height);
        Page.DrawRectangle(new XSolidBrush(XColor.FromArgb(0xfd, 0xf3, 0xe4)), Margin, y, Width, height);
        Page.DrawRectangle(new XSolidBrush(Colour(Charts.Orange)), Margin, y, 3, height);
        y += 5;
        Flow(notice, Body, 12);
        y += 5;
    }

    private void AddBullets(IEnumerable<string> items)
    {
        foreach (var item in items)
        {
            Reserve(2 * Body.Leading);
            text.Draw(Page, "•", Body, Margin + 2, y + Body.Size);
            Flow(item, Body, 12);
            y += 2;
        }
    }

    private void AddFigures(KeyFigures figures)
    {
        const double height = 58;
        Reserve(height);
        var width = (Width + Gap) / figures.Items.Count;
        foreach (var (index, (label, value, note)) in figures.Items.Index())
        {
            var (left, large) = (Margin + (index * width), new TextStyle(15, Ink, true));
            Page.DrawRectangle(new XSolidBrush(XColor.FromArgb(0xee, 0xf4, 0xf9)), left, y, width - Gap, height);
            text.Draw(Page, label, Small, left + Gap, y + 15);
            text.Draw(Page, value, large with { Size = Math.Floor(large.Size * Math.Min(1, (width - (3 * Gap)) / text.Width(value, large))) }, left + Gap, y + 34);
            text.Draw(Page, note, Small, left + Gap, y + 49);
        }

        y += height;
    }

    private void AddTable(Table table)
    {
        // A short table stays on one page, and a long one repeats its headings.
        Reserve(Math.Min(table.Rows.Count + 1, 7) * (Cell.Leading + (2 * CellPadding)));
        var headed = 0;
        foreach (var row in table.Rows)
        {
            var cells = Wrapped(table, row, heading: false);
            Reserve((Math.Min(cells.Max(cell => cell.Lines.Count), 6) * Cell.Leading) + (2 * CellPadding));
            if (table.HasHeadings && headed != pages.Count)
                AddRow(table, Wrapped(table, [.. table.Columns.Select(column => column.Heading)], heading: true));
            headed = pages.Count;
            AddRow(table, cells);
        }
    }

    private (TextStyle Style, List<string> Lines)[] Wrapped(Table table, string[] row, bool heading) =>
    [
        .. row.Select((cell, column) =>
        {
            var style = Cell with { Bold = heading || (column == 0 && !table.HasHeadings) };
            return (style, text.Wrap(cell, style, (table.Columns[column].Share * Width) - Gap));
        }),
    ];

    private void AddRow(Table table, (TextStyle Style, List<string> Lines)[] cells)
    {
        y += CellPadding;
        for (var line = 0; line < cells.Max(cell => cell.Lines.Count); line++, y += Cell.Leading)
        {
            Reserve(Cell.Leading);
            foreach (var (column, (style, lines)) in cells.Index().Where(cell => line < cell.Item.Lines.Count))
                text.Draw(Page, lines[line], style, Margin + (Width * table.Columns.Take(column).Sum(each => each.Share)), y + Cell.Size);
        }

        y += CellPadding;
        Page.DrawLine(new XPen(XColor.FromArgb(0xd5, 0xda, 0xdf), 0.5), Margin, y, Margin + Width, y);
    }

    private double ScaleOf(Plot plot) => Math.Min(PlotScale, (Bottom - Margin - 100) / Math.Max(plot.Height, 1));

    private double HeightOf(Plot plot) => Strong.Leading + (text.Wrap(plot.Caption, Small, Width).Count * Small.Leading) + (ScaleOf(plot) * plot.Height);

    private void AddPlot(Plot plot)
    {
        Reserve(HeightOf(plot));
        Flow(plot.Title, Strong);
        Flow(plot.Caption, Small);
        var (scale, unscaled) = (ScaleOf(plot), Page.Save());
        var sketch = plot.Draw(Width / scale);
        Page.TranslateTransform(Margin, y);
        Page.ScaleTransform(scale);
        sketch.Outlines.ForEach(Paint);
        sketch.Letterings.ForEach(Paint);
        Page.Restore(unscaled);
        y += scale * plot.Height;
    }

    private void Paint(Outline outline)
    {
        var points = Array.ConvertAll(outline.Points, point => new XPoint(point.X, point.Y));
        if (outline.Fill.IsVisible())
            Page.DrawPolygon(new XSolidBrush(Colour(outline.Fill)), points, XFillMode.Winding);
        if (!outline.Stroke.IsVisible())
            return;
        var pen = new XPen(Colour(outline.Stroke), outline.Thickness) { LineJoin = XLineJoin.Round };
        if (outline.Dashes is { Length: > 0 } dashes)
            pen.DashPattern = dashes;
        Page.DrawLines(pen, outline.Closed ? [.. points, points[0]] : points);
    }

    private void Paint(Lettering label)
    {
        var (style, upright) = (new TextStyle(label.Size, Ink, label.Bold), Page.Save());
        var shift = label.Anchor switch { HorizontalAlignment.Left => 0, HorizontalAlignment.Center => 0.5, _ => 1 };
        Page.RotateAtTransform(label.Degrees, new(label.At.X, label.At.Y));
        text.Draw(Page, label.Text, style, label.At.X - (shift * text.Width(label.Text, style)), label.At.Y + label.Drop);
        Page.Restore(upright);
    }

    private void Flow(string paragraph, TextStyle style, double inset = 0)
    {
        foreach (var line in text.Wrap(paragraph, style, Width - (2 * inset)))
        {
            Reserve(style.Leading);
            text.Draw(Page, line, style, Margin + inset, y + style.Size);
            y += style.Leading;
        }
    }

    private void Reserve(double height)
    {
        if (y + height > Bottom)
            NewPage();
    }

    private void NewPage()
    {
        var page = document.AddPage();
        (page.Width, page.Height) = (XUnit.FromPoint(paper.Width), XUnit.FromPoint(paper.Height));
        pages.Add(XGraphics.FromPdfPage(page));
        y = Margin;
    }
}
