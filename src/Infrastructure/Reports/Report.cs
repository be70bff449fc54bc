namespace Wallflux.Infrastructure.Reports;

/// <summary>What a report says, apart from its form. Every string is plain text.</summary>
/// <param name="Kind">Stands above the title.</param>
/// <param name="Footer">Stands on each page of the PDF.</param>
public sealed record Report(string Kind, string Title, string Footer, IReadOnlyList<Block> Blocks)
{
    /// <summary>One document that fetches nothing and runs no script.</summary>
    public string ToHtml() => HtmlReport.Write(this);

    /// <param name="letter">US Letter paper instead of A4.</param>
    public byte[] ToPdf(bool letter = false) => PdfReport.Write(this, letter);
}

public abstract record Block;

public sealed record Heading(string Text) : Block;

public enum Emphasis
{
    None,
    Lead,
    Notice,
}

public sealed record Paragraph(string Text, Emphasis Emphasis = Emphasis.None) : Block;

public sealed record Bullets(IReadOnlyList<string> Items) : Block;

/// <summary>A few figures in large type, side by side.</summary>
public sealed record KeyFigures(IReadOnlyList<(string Label, string Value, string Note)> Items) : Block;

/// <param name="Columns">With each one's share of the width. Where all headings are empty, the first cell of each row is its heading.</param>
public sealed record Table(IReadOnlyList<(string Heading, double Share)> Columns, IReadOnlyList<string[]> Rows) : Block
{
    internal bool HasHeadings => Columns.Any(column => column.Heading.Length > 0);

    /// <summary>Names and values, leaving out those with no value.</summary>
    public static Table Facts(params IEnumerable<(string Name, string? Value)> facts) =>
        new([("", 0.28), ("", 0.72)], [.. facts.Where(fact => !string.IsNullOrWhiteSpace(fact.Value)).Select(fact => new[] { fact.Name, fact.Value! })]);
}

public sealed record Figure(Plot Plot) : Block;
