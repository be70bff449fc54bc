using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Results;

/// <summary>All that one run of a method leaves to be stored.</summary>
public sealed record MethodOutput(EstimationResult Result, FittedSeries? Fit = null, PosteriorDraws? Draws = null);

/// <summary>Measured and modelled series on an even grid, which may be coarser than the record's. NaN marks a missing value.</summary>
public sealed record FittedSeries(DateTimeOffset Start, double StepSeconds, IReadOnlyList<FittedChannel> Channels)
{
    private const int MostPoints = 3000;

    /// <summary>The same series as block means, where they hold more points than a plot can show.</summary>
    internal FittedSeries Thinned()
    {
        var block = (Channels[0].Measured.Length + MostPoints - 1) / MostPoints;
        return block <= 1 ? this : new(
            Start.AddSeconds((block - 1) * StepSeconds),
            block * StepSeconds,
            [.. Channels.Select(channel => new FittedChannel(channel.Role, Series.BlockMeans(channel.Measured, block), Series.BlockMeans(channel.Modelled, block)))]);
    }
}

public sealed record FittedChannel(ChannelRole Role, double[] Measured, double[] Modelled);

/// <summary>Draws from the posterior. Each column holds one chain after another, all of one length; the first column is rValue.</summary>
public sealed record PosteriorDraws(int Chains, IReadOnlyList<DrawColumn> Columns)
{
    public int DrawsPerChain => Columns[0].Values.Length / Chains;
}

public sealed record DrawColumn(string Name, string Unit, double[] Values);
