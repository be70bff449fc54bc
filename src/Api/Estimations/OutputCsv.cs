using System.Globalization;
using System.Text;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Api.Estimations;

/// <summary>Draws and fitted series as CSV. Headings come from the methods, never from users; numbers round-trip, and a missing one is an empty cell.</summary>
internal static class OutputCsv
{
    public const string MediaType = "text/csv";

    /// <summary>Chains and draws count from 0.</summary>
    public static CsvTable Of(PosteriorDraws draws) => new(
        "chain,draw",
        row => $"{row / draws.DrawsPerChain},{row % draws.DrawsPerChain}",
        [.. draws.Columns.Select(column => (column.Name, column.Values))]);

    public static CsvTable Of(FittedSeries fit) => new(
        "time",
        row => fit.Start.AddSeconds(row * fit.StepSeconds).ToString("yyyy-MM-dd'T'HH:mm:ss.FFF'Z'", CultureInfo.InvariantCulture),
        [.. fit.Channels.SelectMany(channel => new[] { ($"{channel.Role.Key()}Measured", channel.Measured), ($"{channel.Role.Key()}Modelled", channel.Modelled) })]);
}

/// <param name="Key">The cells that open a row, from its index.</param>
internal sealed record CsvTable(string KeyHeadings, Func<int, string> Key, IReadOnlyList<(string Heading, double[] Values)> Columns)
{
    private const int BufferCharacters = 32 * 1024;

    public async Task WriteAsync(Stream stream)
    {
        await using var writer = new StreamWriter(stream, bufferSize: BufferCharacters, leaveOpen: true);
        await writer.WriteAsync($"{string.Join(',', Columns.Select(column => column.Heading).Prepend(KeyHeadings))}\n");
        var line = new StringBuilder();
        for (var row = 0; Columns.Count > 0 && row < Columns[0].Values.Length; row++)
        {
            line.Clear().Append(Key(row));
            foreach (var (_, values) in Columns)
            {
                line.Append(',');
                if (double.IsFinite(values[row]))
                    line.Append(CultureInfo.InvariantCulture, $"{values[row]}");
            }

            await writer.WriteAsync(line.Append('\n'));
        }
    }
}
