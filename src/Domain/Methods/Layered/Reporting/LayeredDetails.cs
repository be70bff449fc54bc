using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Layered.Reporting;

public sealed record LayeredDetails
{
    /// <summary>The name of the structure that the data support best.</summary>
    public required string Structure { get; init; }

    /// <summary>Every structure considered, the most probable first.</summary>
    public required IReadOnlyList<StructureSupport> Structures { get; init; }

    /// <summary>Of the most probable structure, inside first.</summary>
    public required IReadOnlyList<LayerEstimate> Layers { get; init; }

    /// <summary>ISO 13786, for a period of one day with the conventional surface films.</summary>
    public required DynamicCharacteristics Dynamics { get; init; }

    public required IReadOnlyList<PlateResiduals> Residuals { get; init; }

    /// <summary>The posterior's spread in log R over the prior's. Near 1, the record has said little.</summary>
    public required double SpreadOverPrior { get; init; }

    /// <summary>Had the test ended earlier, and last the result itself.</summary>
    public IReadOnlyList<DurationEstimate> ByDuration { get; init; } = [];

    /// <summary>As given or as found; null in a passive test.</summary>
    public DateTimeOffset? HeatingStart { get; init; }
}

/// <param name="Hours">Logged; in a heated test, since the heating began.</param>
public sealed record DurationEstimate(double Hours, Quantity RValue, Quantity UValue);

public sealed record StructureSupport(string Name, WallType Type, double Probability, double LogEvidence);

/// <param name="InnerArealCapacity">J/m2K.</param>
public sealed record DynamicCharacteristics(Quantity DecrementFactor, Quantity TimeShiftHours, Quantity InnerArealCapacity);

/// <summary>Measured less modelled flux, over the blocks that were fitted; W/m2.</summary>
/// <param name="Flux">The root mean square of the measured flux; on a heated face, over the later half of the heating.</param>
/// <param name="RootMeanSquare">Of the residuals' means over about two hours.</param>
/// <param name="FromThermometer">The scatter to expect of those means from the thermometer's noise alone.</param>
/// <param name="Autocorrelation">Of successive residuals after the noise model has standardised them; near 0 if it holds.</param>
/// <param name="LargestScore">The largest standardised residual.</param>
/// <param name="LargestAt">The end of its block.</param>
public sealed record PlateResiduals(
    ChannelRole Role,
    int Blocks,
    double Flux,
    double Mean,
    double RootMeanSquare,
    double FromThermometer,
    double Autocorrelation,
    double LargestScore,
    DateTimeOffset LargestAt)
{
    /// <summary>The scatter beyond twice what the thermometer's noise should cause.</summary>
    internal double Unexplained => Math.Sqrt(Math.Max(RootMeanSquare * RootMeanSquare - 4 * FromThermometer * FromThermometer, 0));
}
