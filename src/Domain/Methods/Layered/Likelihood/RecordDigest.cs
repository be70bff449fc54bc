using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.Layered.Likelihood;

/// <summary>All that the likelihood needs of a survey. The record is read here once, and never again while walls are tried.</summary>
internal sealed class RecordDigest
{
    private const int InsideDrive = 0, OutsideDrive = 1;

    public RecordDigest(Survey survey, Boundaries boundaries, IReadOnlyList<ChannelRole> plates, bool shaded, double unexplainedFlux = 0)
    {
        (Survey, Boundaries, Record, UnexplainedFlux) = (survey, boundaries, Prepare(survey.Record, boundaries), unexplainedFlux);
        var resolution = Blocks.Resolution(Record.DurationSeconds);
        Bank = new(resolution / 4);
        Temperatures = new(Record, boundaries, Bank, Record.Count, resolution);
        Sun = boundaries.ExteriorIsAir && !shaded ? new(Record, Bank) : null;
        Drives = [Temperatures.Inside, Temperatures.Outside, .. Sun?.Drives ?? []];
        Plates = [.. plates.Select(Digest)];
    }

    public Survey Survey { get; }

    public Boundaries Boundaries { get; }

    /// <summary>The survey's record, cut to where both temperatures were logged, at a step no finer than the model needs.</summary>
    public WallRecord Record { get; }

    /// <summary>What an earlier fit failed to explain at the first plate, W/m2. If any, fluxes are compared in long blocks that are no better than this.</summary>
    public double UnexplainedFlux { get; }

    public bool SlowChangesOnly => UnexplainedFlux > 0;

    public FilterBank Bank { get; }

    public TemperatureDrives Temperatures { get; }

    /// <summary>Null where the sun cannot matter.</summary>
    public Sunshine? Sun { get; }

    /// <summary>The inside temperature, the outside temperature, then the sun's.</summary>
    public Drive[] Drives { get; }

    public PlateDigest[] Plates { get; }

    public double MeanDifference => Drives[InsideDrive].Values.Average() - Drives[OutsideDrive].Values.Average();

    private static WallRecord Prepare(WallRecord record, Boundaries boundaries)
    {
        var trimmed = record.TrimmedTo(i => double.IsFinite(record[boundaries.Interior][i] + record[boundaries.Exterior][i]));
        var factor = Math.Max(1, (int)(Math.Clamp(trimmed.DurationSeconds / 1500, 30, 1800) / trimmed.StepSeconds));
        var coarse = trimmed.Slice(0, trimmed.Count / factor * factor).Coarsened(factor);
        return coarse.TrimmedTo(i => double.IsFinite(coarse[boundaries.Interior][i] + coarse[boundaries.Exterior][i]));
    }

    private PlateDigest Digest(ChannelRole plate)
    {
        // The first interval has no neighbour from which to tell how the temperatures moved within it.
        var flux = Record[plate].ToArray();
        bool[] counts = [.. flux.Select((value, i) => i > 0 && i < flux.Length - 1 && double.IsFinite(value) && Temperatures.Trusted[i])];
        var (first, end, step) = (Array.IndexOf(counts, true), Array.LastIndexOf(counts, true) + 1, Record.StepSeconds);
        var spans = first < 0 ? [] : Blocks.Spans(SlowChangesOnly ? Blocks.CoarseEdges(first, end, step) : Blocks.Edges(first, end, step), counts);
        return spans.Count >= 4
            ? new(this, plate, flux, spans, counts)
            : throw new UnusableDataException(
                "recordTooShort", $"Too little of {plate.Key()} was logged while both temperatures were. Log all three together for a day or more.");
    }
}
