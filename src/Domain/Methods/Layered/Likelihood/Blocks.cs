namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>
/// Chooses the spans over which measured and modelled flux are compared. Their number is bounded, which is why a likelihood's cost
/// does not grow with the record. Changes within a span say little about R, and much about sensor lag.
/// </summary>
internal static class Blocks
{
    private const int Usual = 64, Most = 88;
    private const double Shortest = 2400, LongestToSeeDays = 2.7 * 3600;

    /// <summary>The shortest time that a heated test must resolve, s.</summary>
    public const double HeatedResolution = 900;

    /// <summary>The length of the first blocks of a passive record, s.</summary>
    public static double Resolution(double duration) => Math.Clamp(duration / Usual, Shortest, LongestToSeeDays);

    /// <summary>Even blocks. A record of many weeks keeps some days in fine blocks, to show the wall's mass, and the rest in long ones.</summary>
    public static List<int> Edges(int first, int end, double step)
    {
        var fine = Math.Max(Resolution((end - first) * step) / step, 1);
        var count = (int)Math.Max(Math.Round((end - first) / fine), 1);
        if (count <= Most)
            return Even(first, end, count);
        var split = first + (int)(Most / 2 * fine);
        return [.. Even(first, split, Most / 2), .. Even(split, end, Most / 2).Skip(1)];
    }

    /// <summary>Even blocks up to the heating, then blocks that grow from minutes to the usual length, as the flux's fall slows.</summary>
    /// <param name="settled">The first sample after the heating began that counts.</param>
    public static List<int> HeatedEdges(int first, int heatingStart, int settled, int end, double step)
    {
        const int mostAtRest = 32, heated = 28;
        var atRest = (int)Math.Min(Math.Ceiling((heatingStart - first) * step / Shortest), Math.Min(mostAtRest, heatingStart - first));
        var (edges, longest) = (atRest > 0 ? Even(first, heatingStart, atRest) : [], Math.Max((double)(end - heatingStart) / heated, Shortest / 2 / step));
        for (var edge = Math.Max(first, settled); edge < end - 0.5 * Math.Min(longest, 0.4 * (edge - heatingStart));)
        {
            edges.Add(edge);
            edge += (int)Math.Ceiling(Math.Clamp(0.4 * (edge - heatingStart), 1, Math.Max(longest, 1)));
        }

        return [.. edges, end];
    }

    /// <summary>About three blocks a day, and no fewer than eight in all.</summary>
    public static List<int> CoarseEdges(int first, int end, double step) =>
        Even(first, end, (int)Math.Min(Math.Clamp((end - first) * step / (8 * 3600), 8, Most / 2), end - first));

    /// <summary>The spans between edges, each cut to the samples that count. Empty ones are left out.</summary>
    public static List<(int First, int End)> Spans(IEnumerable<int> edges, bool[] counts) =>
    [
        .. edges.Zip(edges.Skip(1))
            .Where(span => counts.AsSpan(span.First..span.Second).Contains(true))
            .Select(span => (Array.IndexOf(counts, true, span.First), Array.LastIndexOf(counts, true, span.Second - 1) + 1)),
    ];

    private static List<int> Even(int first, int end, int count) => [.. Enumerable.Range(0, count + 1).Select(i => first + (int)((long)i * (end - first) / count))];
}
