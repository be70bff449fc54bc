namespace Wallflux.Domain.Campaigns;

/// <summary>Statistics of a channel in which NaN marks a missing sample.</summary>
internal static class Series
{
    /// <summary>NaN where every sample is missing.</summary>
    public static double Mean(ReadOnlySpan<double> values)
    {
        var (sum, count) = (0.0, 0);
        foreach (var value in values)
        {
            if (!double.IsNaN(value))
                (sum, count) = (sum + value, count + 1);
        }

        return sum / count;
    }

    /// <summary>The last mean takes what is left.</summary>
    public static double[] BlockMeans(ReadOnlySpan<double> values, int block)
    {
        var means = new double[(values.Length + block - 1) / block];
        for (var row = 0; row < means.Length; row++)
            means[row] = Mean(values[(row * block)..Math.Min((row + 1) * block, values.Length)]);
        return means;
    }

    /// <summary>The standard deviation of white noise, from second differences. A signal that changes from sample to sample inflates it.</summary>
    public static double Noise(ReadOnlySpan<double> values)
    {
        var (sum, count) = (0.0, 0);
        for (var i = 2; i < values.Length; i++)
        {
            var curvature = Math.Abs(values[i] - 2 * values[i - 1] + values[i - 2]);
            if (!double.IsNaN(curvature))
                (sum, count) = (sum + curvature, count + 1);
        }

        return sum / Math.Max(count, 1) * Math.Sqrt(Math.PI / 12);
    }

    /// <summary>Each run of missing samples: its first, and the one after its last.</summary>
    public static List<(int First, int End)> Gaps(ReadOnlySpan<double> values)
    {
        var gaps = new List<(int First, int End)>();
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
                continue;
            var first = i;
            while (i < values.Length && double.IsNaN(values[i]))
                i++;
            gaps.Add((first, i));
        }

        return gaps;
    }

    /// <summary>A copy with straight lines across the gaps, and the nearest reading held at either end.</summary>
    public static double[] Bridged(ReadOnlySpan<double> values)
    {
        var bridged = values.ToArray();
        foreach (var (first, end) in Gaps(values))
        {
            var (before, after) = (values[first > 0 ? first - 1 : end], values[end < values.Length ? end : first - 1]);
            for (var i = first; i < end; i++)
                bridged[i] = double.Lerp(before, after, (i - first + 1.0) / (end - first + 1));
        }

        return bridged;
    }
}
