using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Wallflux.Infrastructure.Reports;

/// <summary>A report as one HTML file.</summary>
public static class HtmlReport
{
    private const int WidePlot = 720, NarrowPlot = 340;

    private static readonly string Style = """
        body{font:15px/1.5 system-ui,sans-serif;color:#1c2530;background:#fff;margin:0}
        main{max-width:760px;margin:0 auto;padding:32px 16px;overflow-wrap:anywhere}
        h1{font-size:26px;line-height:1.25;margin:0 0 16px}
        h2{font-size:18px;color:#0b62a4;border-bottom:1px solid #0b62a4;margin:32px 0 8px;break-after:avoid}
        .kind{color:#0b62a4;font-weight:600;margin:0}
        .lead{font-size:18px;font-weight:600}
        .notice{background:#fdf3e4;border-left:4px solid #c8500a;padding:8px 12px}
        .figures{display:flex;flex-wrap:wrap;gap:8px;margin:16px 0}
        .figures div{flex:1 1 200px;background:#eef4f9;padding:10px 14px}
        .figures dd{margin:0}
        .figures b{font-size:21px}
        table{width:100%;border-collapse:collapse;margin:10px 0;font-size:14px}
        th,td{text-align:left;vertical-align:top;padding:5px 10px 5px 0;border-bottom:1px solid #e3e7eb;white-space:pre-line}
        th[scope=row]{width:28%}
        .grid{overflow-x:auto;overflow-wrap:break-word}
        figure{margin:18px 0;break-inside:avoid}
        small,footer,.figures dt,.figures .note{color:#55616d;font-size:13px}
        small{display:block}
        footer{margin-top:32px}
        .narrow{display:none}
        @media screen and (max-width:560px){.wide{display:none}.narrow{display:block}.grid table{font-size:12px}}
        """.ReplaceLineEndings("");

    /// <summary>Allows the file's own style sheet and nothing else. The file states it too, so it holds when saved.</summary>
    public static string ContentSecurityPolicy { get; } =
        $"default-src 'none'; img-src data:; style-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(Style)))}'; base-uri 'none'; form-action 'none'";

    internal static string Write(Report report) => $"""
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="{ContentSecurityPolicy}"><link rel="icon" href="data:,">
        <title>{Text($"{report.Title}: {report.Kind}")}</title><style>{Style}</style></head>
        <body><main><p class="kind">{Text(report.Kind)}</p><h1><bdi>{Text(report.Title)}</bdi></h1>
        {string.Join('\n', report.Blocks.Select(Markup))}
        <footer>{Text(report.Footer)}</footer></main></body></html>

        """;

    private static string Markup(Block block) => block switch
    {
        Heading heading => $"<h2>{Text(heading.Text)}</h2>",
        Paragraph { Emphasis: Emphasis.None } plain => $"<p>{Text(plain.Text)}</p>",
        Paragraph marked => $"<p class=\"{(marked.Emphasis == Emphasis.Lead ? "lead" : "notice")}\">{Text(marked.Text)}</p>",
        Bullets list => $"<ul>{Each(list.Items, item => $"<li>{Text(item)}</li>")}</ul>",
        KeyFigures figures =>
            $"<dl class=\"figures\">{Each(figures.Items, item => $"<div><dt>{Text(item.Label)}</dt><dd><b>{Text(item.Value)}</b></dd><dd class=\"note\">{Text(item.Note)}</dd></div>")}</dl>",
        Table { HasHeadings: false } facts => $"<table>{Each(facts.Rows, row => $"<tr><th scope=\"row\">{Text(row[0])}</th>{Cells(row[1..])}</tr>")}</table>",
        Table table =>
            $"<div class=\"grid\"><table><thead><tr>{Each(table.Columns, column => $"<th scope=\"col\">{Text(column.Heading)}</th>")}</tr></thead>" +
            $"<tbody>{Each(table.Rows, row => $"<tr>{Cells(row)}</tr>")}</tbody></table></div>",
        Figure { Plot: var plot } =>
            $"<figure><figcaption><b>{Text(plot.Title)}</b><small>{Text(plot.Caption)}</small></figcaption>" +
            $"<div class=\"wide\">{plot.ToSvg(WidePlot)}</div><div class=\"narrow\">{plot.ToSvg(NarrowPlot)}</div></figure>",
        _ => throw new UnreachableException(),
    };

    private static string Cells(string[] cells) => Each(cells, cell => $"<td>{Text(cell)}</td>");

    private static string Each<T>(IEnumerable<T> items, Func<T, string> markup) => string.Concat(items.Select(markup));

    private static string Text(string text) => WebUtility.HtmlEncode(text);
}
