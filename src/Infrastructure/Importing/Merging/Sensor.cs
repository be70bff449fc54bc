using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Merging;

internal sealed record FileColumn(LoggerFile File, ReadingColumn Column)
{
    public Unit? Unit { get; } = Column.Unit is { } name ? Units.Find(name) : null;

    /// <summary>A reading in another column's unit, where both units are known.</summary>
    public double InUnitOf(FileColumn other, double value) =>
        Unit is { } from && other.Unit is { } to && from != to ? ((value - from.Zero) * from.Factor / to.Factor) + to.Zero : value;
}

/// <summary>The columns that hold one sensor's readings: one from each download of its logger.</summary>
internal sealed class Sensor(FileColumn first)
{
    private readonly List<FileColumn> parts = [first];

    public IReadOnlyList<FileColumn> Parts => parts;

    public FileColumn First => first;

    /// <summary>Stands for the sensor when roles are given out.</summary>
    public ReadingColumn Column => field ??= (parts.Find(part => part.Column.HasReadings) ?? first).Column;

    public string Heading { get; } = RoleGuesser.Simplify(first.Column.BareName);

    /// <summary>Columns with one heading are one sensor, unless they give different readings for the same time.</summary>
    public static List<Sensor> Identify(IReadOnlyList<LoggerFile> files, CancellationToken cancellation)
    {
        var sensors = new List<Sensor>();
        foreach (var part in files.SelectMany(file => file.Columns, (file, column) => new FileColumn(file, column)))
        {
            cancellation.ThrowIfCancellationRequested();
            var alone = new Sensor(part);
            var fitting = sensors.Where(sensor => sensor.Heading == alone.Heading && sensor.Admits(part)).ToList();
            if (fitting.Select(sensor => sensor.First.File).Distinct().Count() > 1)
                fitting = Narrow(fitting, part);
            if (fitting is [var same, ..])
                same.parts.Add(part);
            else
                sensors.Add(alone);
        }

        return sensors;
    }

    public bool Contradicts(Sensor other) => other.parts.Exists(Contradicts);

    public ImportedColumn Describe(ChannelRole? role)
    {
        var each = parts.ConvertAll(part => (Part: part, Summary: part.Column.Describe(role)));
        return each[0].Summary with
        {
            Min = each.Min(entry => entry.Summary.Min is { } min ? entry.Part.InUnitOf(first, min) : (double?)null),
            Max = each.Max(entry => entry.Summary.Max is { } max ? entry.Part.InUnitOf(first, max) : (double?)null),
            Missing = each.Sum(entry => entry.Summary.Missing),
            Files = first.File.Origin.IsAlone ? null : [.. parts.Select(part => part.File.Origin.Position).Distinct()],
        };
    }

    // Where several loggers use the heading, only shared readings or a stated channel can tell whose download this is.
    private static List<Sensor> Narrow(List<Sensor> fitting, FileColumn part) =>
        fitting.FindAll(sensor => sensor.parts.Exists(other => Compare(other, part).Shared > 2));

    private bool Admits(FileColumn part) => !Contradicts(part) && parts.TrueForAll(other =>
        !ReferenceEquals(other.File, part.File) && (other.Unit is null || part.Unit is null || other.Unit.Quantity == part.Unit.Quantity));

    private bool Contradicts(FileColumn part) =>
        parts.Exists(other => Compare(other, part) is var (shared, different) && SampleOrder.AreTooManyConflicts(different, shared));

    /// <summary>Pairs the readings that lie within half a step of each other.</summary>
    private static (int Shared, int Different) Compare(FileColumn one, FileColumn other)
    {
        if (one.File.Last < other.File.First || other.File.Last < one.File.First)
            return (0, 0);
        var (ticks, otherTicks, otherRows) = (one.File.Timeline.Ticks, other.File.Timeline.Ticks, other.File.Rows);
        var (reach, rounding) = (Math.Max(1, Math.Max(one.File.Step, other.File.Step) / 2), SampleOrder.Rounding / (one.Unit?.Factor ?? 1));
        var (shared, different, next) = (0, 0, 0);
        foreach (var row in one.File.Rows)
        {
            while (next + 1 < otherRows.Length && Math.Abs(otherTicks[otherRows[next + 1]] - ticks[row]) <= Math.Abs(otherTicks[otherRows[next]] - ticks[row]))
                next++;
            var (time, difference) = (otherTicks[otherRows[next]], one.Column.Values[row] - other.InUnitOf(one, other.Column.Values[otherRows[next]]));
            if (Math.Abs(time - ticks[row]) <= reach && !double.IsNaN(difference))
                (shared, different) = (shared + 1, different + (Math.Abs(difference) > rounding ? 1 : 0));
        }

        return (shared, different);
    }
}
