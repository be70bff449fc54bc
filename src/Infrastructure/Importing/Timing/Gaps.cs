using Wallflux.Domain;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>Tells the user which samples of a record are missing.</summary>
internal static class Gaps
{
    public static void Report(WallRecord record, List<Warning> warnings)
    {
        foreach (var alike in record.Roles.GroupBy(role => Find(record[role])).Where(group => group.Key.Missing > 0))
        {
            var (missing, first, last) = alike.Key;
            warnings.Add(new(
                "missingValues",
                $"{missing} of {record.Count} samples are missing from {string.Join(", ", alike.Select(role => role.Key()))}: absent rows, empty cells or a logger's markers.",
                record.TimeAt(first), record.TimeAt(last)));
        }
    }

    private static (int Missing, int First, int Last) Find(ReadOnlySpan<double> values) =>
        (values.Count(double.NaN), values.IndexOf(double.NaN), values.LastIndexOf(double.NaN));
}
