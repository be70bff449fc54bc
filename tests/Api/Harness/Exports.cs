using System.Globalization;

namespace Wallflux.Api.Tests.Harness;

/// <summary>Parts of one made-up test of four days, written as different loggers would.</summary>
internal static class Exports
{
    public const int Rows = 576, StepSeconds = 600;

    public static readonly DateTime Start = new(2025, 1, 20);
    public static readonly (string Heading, Func<int, double> Value) Inside = ("T_si", row => Math.Round(19 + Math.Sin(row / 17.0), 2));
    public static readonly (string Heading, Func<int, double> Value) Outside = ("T_se", row => Math.Round(4 + (3 * Math.Sin(row / 23.0)), 2));
    public static readonly (string Heading, Func<int, double> Value) Flux = ("q_si", row => Math.Round(30 + (5 * Math.Cos(row / 29.0)), 2));

    public static string Whole(int from = 0, int to = Rows) => Write(from, to, [Inside, Outside, Flux]);

    /// <param name="split">Writes each sample as this many rows, which differ but keep its mean.</param>
    public static string Write(int from, int to, (string Heading, Func<int, double> Value)[] columns, int clockAhead = 0, int split = 1, char delimiter = ',')
    {
        var lines =
            from row in Enumerable.Range(@from, to - @from)
            from part in Enumerable.Range(0, split)
            let time = Start.AddSeconds((row * StepSeconds) - ((split - 1 - part) * StepSeconds / split) + clockAhead)
            let cells = columns.Select(column => (column.Value(row) + (0.02 * (part - ((split - 1) / 2.0)))).ToString("F3", CultureInfo.InvariantCulture))
            select string.Join(delimiter, cells.Prepend($"{time:s}"));
        return string.Join('\n', lines.Prepend(string.Join(delimiter, columns.Select(column => column.Heading).Prepend("time")))) + "\n";
    }

    /// <summary>The average method's R over the first rows, by its definition.</summary>
    public static double Resistance(int rows = Rows) =>
        Enumerable.Range(0, rows).Sum(row => Inside.Value(row) - Outside.Value(row)) / Enumerable.Range(0, rows).Sum(Flux.Value);

    public static async Task<double> AverageResistanceAsync(this ApiClient api, string campaign) =>
        (await api.EstimateAsync(campaign, """{ "method": "iso-average", "options": { "wholeDays": false } }""")).Result.Number("rValue.estimate");

    public static IEnumerable<string?> WarningCodes(this Reply reply) => reply.Json.Items("warnings").Select(warning => warning.Text("code"));
}
