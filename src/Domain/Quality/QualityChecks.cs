using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Quality;

/// <summary>A fault that is repaired where it is unmistakable. The names are those of a spec, and of the warnings.</summary>
public enum RepairableFault
{
    Spikes,
    StuckSensor,
    UnitChange,
    ReversedPlate,
}

/// <summary>What the user says about the checks.</summary>
public sealed record QualityOptions
{
    /// <summary>Faults that are reported but left as logged.</summary>
    public IReadOnlyCollection<RepairableFault> Keep { get; init; } = [];

    /// <summary>Plates whose sign the user has stated. They are never turned.</summary>
    public IReadOnlyCollection<ChannelRole> Scaled { get; init; } = [];

    /// <summary>Whether the wall was heated on purpose, so that sudden changes on the inside are no faults.</summary>
    public bool Heated { get; init; }
}

/// <summary>The checks that a surveyor makes of a record. Time is linear in its length, and the number of warnings is bounded.</summary>
public static class QualityChecks
{
    // Fewer samples show too little of a sensor's ordinary behaviour to judge it by.
    private const int FewestSamples = 24;

    /// <summary>A copy of the record with unmistakable faults repaired, and a warning for every finding.</summary>
    public static (WallRecord Record, IReadOnlyList<Warning> Warnings) Run(WallRecord record, QualityOptions options)
    {
        ArgumentNullException.ThrowIfNull(record);
        ArgumentNullException.ThrowIfNull(options);
        if (record.Count < FewestSamples)
            return (record, []);

        // Each check sees the repairs of those before it.
        var inspection = new Inspection(record, options);
        Conditions.CheckGaps(inspection);
        Spikes.Check(inspection);
        UnitChanges.Check(inspection);
        StuckSensors.Check(inspection);
        Orientation.Check(inspection);
        Handling.Check(inspection);
        Conditions.CheckSun(inspection);
        Conditions.CheckDifference(inspection);
        return (new(record.Start, record.StepSeconds, inspection.Channels), inspection.Warnings);
    }
}
