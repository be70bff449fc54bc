using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Results;

public enum Verdict
{
    /// <summary>The checks pass and the statistical interval lies within 15 % of the estimate.</summary>
    Reliable,

    /// <summary>Only the lower end of R's interval means something.</summary>
    LowerBound,

    /// <summary>The warnings say why, and what to do.</summary>
    Inconclusive,
}

public enum ResultScope
{
    WholeWall,
    InsulationSystem,
}

/// <summary>The shape that every method's answer takes.</summary>
public sealed record EstimationResult
{
    /// <summary>Surface to surface, m2K/W.</summary>
    public required Quantity RValue { get; init; }

    /// <summary>Air to air, W/m2K.</summary>
    public required Quantity UValue { get; init; }

    /// <summary>J/m2K; null where the method does not estimate it.</summary>
    public Quantity? HeatCapacity { get; init; }

    public ResultScope Scope { get; init; } = ResultScope.WholeWall;

    public required Verdict Verdict { get; init; }

    public IReadOnlyList<ParameterEstimate> Parameters { get; init; } = [];

    /// <summary>The shares of R's variance by source; they sum to one.</summary>
    public IReadOnlyList<UncertaintyShare> UncertaintyBudget { get; init; } = [];

    /// <summary>The probability that U is at most the wall's target; null without a target.</summary>
    public double? ProbabilityOfMeetingTarget { get; init; }

    /// <summary>Null where the method cannot say what more time would bring.</summary>
    public Precision? Precision { get; init; }

    public Diagnostics Diagnostics { get; init; } = new();

    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The method's own outputs.</summary>
    public required object Details { get; init; }

    /// <summary>Whether two results of one record can both be true. The sensors' errors are common to them, and so excuse no difference.</summary>
    public bool AgreesWith(EstimationResult other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return !Exceeds(other) && !other.Exceeds(this);
    }

    // A lower bound, or the R of some layers only, sets no ceiling on the whole wall.
    private bool Exceeds(EstimationResult other) =>
        other.Verdict != Verdict.LowerBound && (other.Scope == ResultScope.WholeWall || Scope == other.Scope)
        && (RValue.Statistical?.Lower ?? RValue.Lower) > (other.RValue.Statistical?.Upper ?? other.RValue.Upper);
}

/// <summary>A value with its 95 % interval, which includes the sensors' systematic uncertainty.</summary>
/// <param name="Statistical">The interval without the sensors' systematic uncertainty.</param>
public sealed record Quantity(double Estimate, double Lower, double Upper, Interval? Statistical = null)
{
    internal static Quantity Of(double[] draws)
    {
        var summary = SampleSummary.Of(draws);
        return new(summary.Median, summary.Lower, summary.Upper);
    }

    /// <param name="statistical">The same draws without the sensors' systematic errors.</param>
    internal static Quantity Of(double[] draws, double[] statistical)
    {
        var (full, inner) = (Of(draws), Of(statistical));
        return new(inner.Estimate, Math.Min(full.Lower, inner.Lower), Math.Max(full.Upper, inner.Upper), new(inner.Lower, inner.Upper));
    }
}

/// <summary>A 95 % interval.</summary>
public sealed record Interval(double Lower, double Upper);

/// <summary>One model parameter with its 95 % interval.</summary>
public sealed record ParameterEstimate(string Name, string Unit, double Estimate, double Lower, double Upper, double? StandardDeviation = null)
{
    internal static ParameterEstimate Of(DrawColumn column)
    {
        var summary = SampleSummary.Of(column.Values);
        return new(column.Name, column.Unit, summary.Median, summary.Lower, summary.Upper, summary.StandardDeviation);
    }
}

/// <summary>One source's share of the variance, from 0 to 1.</summary>
public sealed record UncertaintyShare(string Source, double Share);

/// <summary>How the computation went. A figure that does not apply to the method is null.</summary>
public sealed record Diagnostics
{
    /// <summary>Rank-normalised split R-hat, the worst over the parameters.</summary>
    public double? RHat { get; init; }

    /// <summary>Bulk effective sample size, the worst over the parameters.</summary>
    public double? EssBulk { get; init; }

    /// <summary>Tail effective sample size, the worst over the parameters.</summary>
    public double? EssTail { get; init; }

    public double? LogEvidence { get; init; }

    /// <summary>How many times the model was evaluated.</summary>
    public long? Evaluations { get; init; }

    /// <summary>The estimation's own elapsed time, without queue and database.</summary>
    public double Seconds { get; init; }
}
