using System.Text.RegularExpressions;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Formats;

/// <summary>Campbell mixed array: no header, and rows of array id, year, day of the year, hhmm and readings.</summary>
internal sealed partial class MixedArrayReader : IFormatReader
{
    public bool Recognises(SourceFile file) => Signature().IsMatch(file.Opening);

    public Table Read(SourceFile file, List<Warning> warnings)
    {
        var delimiter = file.Head.First(character => !char.IsAsciiDigit(character));
        var array = file.Head.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(delimiter)).GroupBy(cells => cells[0]).MaxBy(rows => rows.Count())!;
        var headings = Enumerable.Range(0, array.Max(SampleRow.FilledWidth)).Select(column => new Heading($"column {column + 1}") { IsChannel = column > 0 });
        return new("campbellMixedArray", [.. headings], new([1, 2, 3], false) { Form = TimeForm.DayOfYear }, new DelimitedRows(file.OpenText(), delimiter))
        {
            Hints = new() { SideRows = new(row => !row[0].IsEmpty && !row[0].SequenceEqual(array.Key), $"belong to other arrays than {array.Key}, the most frequent,") },
        };
    }

    [GeneratedRegex(@"^[0-9]{1,3}[,;\t](19[89]|20[0-9])[0-9][,;\t][0-9]{1,3}[,;\t][0-9]{1,4}[,;\t]", RegexOptions.NonBacktracking)]
    private static partial Regex Signature();
}
