using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>All that the likelihood needs of a survey. The record is read here once, and never again while walls are tried.</summary>
internal sealed class RecordDigest
{
    // A plate lags the wall, and disturbs it most, just after the heating begins.
    private const double PlateSettlingSeconds = 600;

    public RecordDigest(Survey survey, Boundaries boundaries, IReadOnlyList<ChannelRole> plates, bool shaded, double unexplainedFlux = 0)
    {
        (Survey, Boundaries, Record, UnexplainedFlux) = (survey, boundaries, Prepare(survey, boundaries), unexplainedFlux);
        HeatingStart = survey.Protocol.Kind == ProtocolKind.Passive ? null : Methods.HeatingStart.Of(survey with { Record = Record });
        var resolution = HeatingStart is null ? Blocks.Resolution(Record.DurationSeconds) : Blocks.HeatedResolution;
        Bank = new(resolution / 4);
        Temperatures = new(Record, boundaries, Bank, HeatingStart ?? Record.Count, resolution);
        Sun = boundaries.ExteriorIsAir && !shaded ? new(Record, Bank) : null;
        Drives = [Temperatures.Inside, Temperatures.Outside, .. Sun?.Drives ?? []];
        if (survey.Protocol is { Kind: ProtocolKind.HeatedPatch, Size: { } size } && HeatingStart is { } start)
        {
            Lateral = new(new(survey.Protocol.Shape, size), Bank, boundaries.ExteriorIsAir);
            Drives = [.. Drives, new(Methods.HeatingStart.Rise(Temperatures.Inside.Values, start, Record.StepSeconds), new double[Bank.Count])];
        }

        Plates = [.. plates.Select(Digest)];
    }

    public Survey Survey { get; }

    public Boundaries Boundaries { get; }

    /// <summary>The survey's record, cut to where both temperatures were logged, at a step no finer than the model needs.</summary>
    public WallRecord Record { get; }

    /// <summary>What an earlier fit failed to explain at the first plate, W/m2. No block is then trusted further, and a passive test's blocks are long.</summary>
    public double UnexplainedFlux { get; }

    public bool SlowChangesOnly => UnexplainedFlux > 0;

    /// <summary>The first heated sample of <see cref="Record"/>; null in a passive test.</summary>
    public int? HeatingStart { get; }

    /// <summary>The record's length; in a heated test, from the heating on.</summary>
    public double TestHours => (Record.Count - HeatingStart.GetValueOrDefault()) * Record.StepSeconds / 3600;

    /// <summary>Null unless a patch is heated.</summary>
    public LateralFlow? Lateral { get; }

    public FilterBank Bank { get; }

    public TemperatureDrives Temperatures { get; }

    /// <summary>Null where the sun cannot matter.</summary>
    public Sunshine? Sun { get; }

    /// <summary>The inside temperature, the outside temperature, the sun's, then the rise under a patch.</summary>
    public Drive[] Drives { get; }

    public PlateDigest[] Plates { get; }

    private static WallRecord Prepare(Survey survey, Boundaries boundaries)
    {
        var (record, longestStep) = (survey.Record, survey.Protocol.Kind == ProtocolKind.Passive ? 1800 : 120);
        var trimmed = record.TrimmedTo(i => double.IsFinite(record[boundaries.Interior][i] + record[boundaries.Exterior][i]));
        var factor = Math.Max(1, (int)(Math.Clamp(trimmed.DurationSeconds / 1500, 30, longestStep) / trimmed.StepSeconds));
        var coarse = trimmed.Slice(0, trimmed.Count / factor * factor).Coarsened(factor);
        return coarse.TrimmedTo(i => double.IsFinite(coarse[boundaries.Interior][i] + coarse[boundaries.Exterior][i]));
    }

    private PlateDigest Digest(ChannelRole plate)
    {
        // The first interval has no neighbour from which to tell how the temperatures moved within it.
        var flux = Record[plate].ToArray();
        bool[] counts = [.. flux.Select((value, i) => i > 0 && i < flux.Length - 1 && double.IsFinite(value) && Temperatures.Trusted[i])];
        var settled = HeatingStart + (int)Math.Max(Math.Ceiling(PlateSettlingSeconds / Record.StepSeconds), 2);
        if (HeatingStart is { } start)
            counts.AsSpan(Math.Max(start - 1, 0)..Math.Min(settled.GetValueOrDefault(), counts.Length)).Clear();
        var (first, end, step) = (Array.IndexOf(counts, true), Array.LastIndexOf(counts, true) + 1, Record.StepSeconds);
        List<int> Edges() =>
            HeatingStart is { } heating ? Blocks.HeatedEdges(first, heating, settled.GetValueOrDefault(), end, step)
            : SlowChangesOnly ? Blocks.CoarseEdges(first, end, step)
            : Blocks.Edges(first, end, step);
        var spans = first < 0 ? [] : Blocks.Spans(Edges(), counts);
        return spans.Count >= 4
            ? new(this, plate, flux, spans, counts)
            : throw new UnusableDataException(
                "recordTooShort", $"Too little of {plate.Key()} was logged while both temperatures were. Log all three together for a day or more.");
    }
}
