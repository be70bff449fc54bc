using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Text;

namespace Wallflux.Infrastructure.Importing.Tables;

/// <summary>Settles whether cells such as 1,234 hold thousands, once the whole file has been seen.</summary>
internal static class DecimalConvention
{
    public static void Settle(IReadOnlyList<ReadingColumn> columns, List<Warning> warnings)
    {
        var fileMark = Prevailing(columns, DecimalMark.Point, DecimalMark.Comma) ?? Prevailing(columns, DecimalMark.DoubtfulPoint, DecimalMark.DoubtfulComma);
        foreach (var column in columns)
        {
            var mark = Prevailing([column], DecimalMark.Point, DecimalMark.Comma) ?? fileMark;
            var grouping = mark is DecimalMark.Comma or DecimalMark.DoubtfulComma ? DecimalMark.DoubtfulPoint : DecimalMark.DoubtfulComma;
            if (column.Count(grouping) is > 0 and var count)
            {
                column.ReadAsThousands(grouping);
                var example = grouping == DecimalMark.DoubtfulPoint ? "1.234" : "1,234";
                warnings.Add(new("thousandsSeparator", $"In column {Place.Quote(column.Name)}, {count} cell(s) of the form {example} were read as thousands, "
                    + "because the file's other numbers use the other decimal mark. If that is wrong, export the file with one decimal mark."));
            }
        }
    }

    private static DecimalMark? Prevailing(IReadOnlyList<ReadingColumn> columns, DecimalMark point, DecimalMark comma)
    {
        var (points, commas) = (columns.Sum(column => column.Count(point)), columns.Sum(column => column.Count(comma)));
        return points + commas == 0 ? null : commas > points ? comma : point;
    }
}
