using System.Globalization;
using System.Text;
using Wallflux.Api.Campaigns;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Api.Estimations;

/// <summary>Draws and series as CSV. Headings come from the methods, never from users; numbers round-trip, and a missing one is an empty cell.</summary>
internal static class OutputCsv
{
    public const string MediaType = "text/csv";

    /// <summary>CSV where the request prefers it, else JSON.</summary>
    public static IResult Negotiate(HttpContext context, object json, CsvTable csv, string fileName) =>
        Prefers(context, MediaType, "application/json")
            ? csv.AsDownload(fileName)
            : TypedResults.Ok(json);

    /// <summary>Whether the Accept header ranks one media type above the usual one. The reply is marked as varying with it.</summary>
    public static bool Prefers(HttpContext context, string mediaType, string usual)
    {
        double Quality(string type) => context.Request.GetTypedHeaders().Accept
            .Where(accepted => accepted.MediaType.Equals(type, StringComparison.OrdinalIgnoreCase))
            .Max(accepted => (double?)(accepted.Quality ?? 1)) ?? 0;
        context.Response.Headers.Vary = "Accept";
        return Quality(mediaType) > Quality(usual);
    }

    /// <summary>Chains and draws count from 0.</summary>
    public static CsvTable Of(PosteriorDraws draws) => new(
        "chain,draw",
        row => $"{row / draws.DrawsPerChain},{row % draws.DrawsPerChain}",
        [.. draws.Columns.Select(column => (column.Name, column.Values))]);

    public static CsvTable Of(FittedSeries fit) => new(
        "time",
        Stamps(fit.Start, fit.StepSeconds),
        [.. fit.Channels.SelectMany(channel => new[] { ($"{channel.Role.Key()}Measured", channel.Measured), ($"{channel.Role.Key()}Modelled", channel.Modelled) })]);

    public static CsvTable Of(SeriesView series) =>
        new("time", Stamps(series.Start, series.StepSeconds), [.. series.Channels.Select(channel => (channel.Role.Key(), channel.Values))]);

    public static Func<int, string> Stamps(DateTimeOffset start, double stepSeconds) =>
        row => start.AddSeconds(row * stepSeconds).ToString("yyyy-MM-dd'T'HH:mm:ss.FFF'Z'", CultureInfo.InvariantCulture);
}

/// <param name="Key">The cells that open a row, from its index.</param>
internal sealed record CsvTable(string KeyHeadings, Func<int, string> Key, IReadOnlyList<(string Heading, double[] Values)> Columns)
{
    private const int BufferCharacters = 32 * 1024;

    public IResult AsDownload(string fileName) => TypedResults.Stream(WriteAsync, $"{OutputCsv.MediaType}; charset=utf-8", fileName);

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
