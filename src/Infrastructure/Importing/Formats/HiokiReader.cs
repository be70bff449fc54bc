using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Hioki LR84xx: seconds since the trigger, under settings that hold the users' channel names.</summary>
internal sealed partial class HiokiReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var layout = DelimitedLayout.Find(file, row => row[0] == "Time");
        if (layout.Time.Form == TimeForm.Elapsed)
            layout = layout with { Time = TimeColumns.Elapsed(0, 1) };
        var headings = layout.Headings(layout.Row("Time"), (heading, column) => heading with
        {
            Label = Comment(layout, heading.Name, column) is { Length: > 0 } comment ? comment : null,
            IsChannel = heading.Name != "Event" && !heading.Name.StartsWith("ALM", StringComparison.Ordinal),
        });
        return layout.Open("hioki", headings, new() { Start = Trigger(layout.Row("Trigger Time", "Start trigger time")) });
    }

    // The settings have a row for each property, or on the LR8431 a row for each channel.
    private static string? Comment(DelimitedLayout layout, string heading, int column)
    {
        if (layout.Row("Comment") is { } comments)
            return comments[column];
        var place = layout.Row("Ch") is { } properties ? Array.IndexOf(properties.Cells, "Comment") : -1;
        var channel = RoleGuesser.Simplify(heading.Split('[')[0]);
        return place < 0 ? null : layout.Above.Find(row => RoleGuesser.Simplify(row[0]) == channel)?[place];
    }

    // The logger writes yy-mm-dd. Any other form is a spreadsheet's, in its own order.
    private static Stamp? Trigger(SampleRow? row)
    {
        if (row is null || !StampParser.TryParse($"{row[1]} {row[2]}".Trim(), out var stamp) || !stamp.HasDate)
            return null;
        var (year, month, day) = stamp.Date;
        return row[1] is [_, _, '-', _, _, '-', ..] && day <= 31 ? stamp with { Date = ((short)(2000 + year), month, day) } : stamp;
    }

    [GeneratedRegex(@"^""?File name""?[,;\t].*\n""?Title comment|^""?Time""?[,;\t]""?(CH|U)?[0-9]+-[0-9]+\[", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
