using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing.Merging;

/// <summary>Joins each logger's downloads, then puts the loggers on one grid.</summary>
internal static class FileMerger
{
    // Of the shortest logger's record.
    private const double LeastOverlap = 0.5;

    public static WallRecord Merge(IReadOnlyList<LoggerFile> files, List<RoleSource> sources, List<Warning> warnings)
    {
        var samples = new List<(LoggerFile File, TimedChannels Samples)>();
        foreach (var file in files)
        {
            if (file.Origin.Attribute(warnings, own => Convert(file, sources, own)) is { } converted)
                samples.Add((file, converted));
            else
                warnings.Add(new("fileUnused", $"No column of {file.Origin} has a role, so it was not used. Name its columns under channels to use it."));
        }

        // Roles that come from the same files share a clock.
        var loggers = sources.Select(source => source.Role).Distinct()
            .GroupBy(role => string.Concat(samples.Select(entry => entry.Samples.Channels.ContainsKey(role) ? '1' : '0')))
            .Select(roles => Join([.. samples.Where(entry => entry.Samples.Channels.ContainsKey(roles.First()))], [.. roles], warnings));
        return OnOneGrid([.. loggers], warnings);
    }

    /// <summary>The grid that the files' times alone give, as a record whose readings mean nothing.</summary>
    public static WallRecord Grid(IReadOnlyList<Sensor> sensors, IReadOnlyList<LoggerFile> files, List<Warning> warnings)
    {
        const ChannelRole any = default;
        TimedChannels Blank(LoggerFile file) =>
            file.Origin.Attribute(warnings, own => SampleOrder.Arrange(file.Timeline, new() { [any] = new double[file.Timeline.Ticks.Length] }, own));
        var loggers = sensors.Select(sensor => sensor.Parts.Select(part => part.File).ToList()).DefaultIfEmpty([.. files])
            .DistinctBy(downloads => string.Concat(files.Select(file => downloads.Contains(file) ? '1' : '0')))
            .Select(downloads => Join(downloads.ConvertAll(file => (file, Blank(file))), [any], warnings));
        return OnOneGrid([.. loggers], warnings);
    }

    private static TimedChannels? Convert(LoggerFile file, List<RoleSource> sources, List<Warning> warnings)
    {
        var channels = new Dictionary<ChannelRole, double[]>();
        foreach (var (role, sensor, mapping) in sources)
        {
            if (sensor.Parts.FirstOrDefault(part => ReferenceEquals(part.File, file)) is not { Column: var column })
                continue;
            var own = file.Correction.Channels.GetValueOrDefault(role);
            if (own is null || RoleAssignment.Match(file.Columns, role, own.Column) == column)
                channels[role] = ChannelConverter.ToSi(role, column, own ?? mapping, warnings);
        }

        return channels.Count > 0 ? SampleOrder.Arrange(file.Timeline, channels, warnings) : null;
    }

    private static Logger Join(List<(LoggerFile File, TimedChannels Samples)> downloads, ChannelRole[] roles, List<Warning> warnings)
    {
        var name = string.Join(" and ", downloads.Select(download => download.File.Origin));
        if (downloads.DistinctBy(download => (download.File.Correction.TimeZone, download.File.Correction.ClockOffsetSeconds ?? 0)).Count() > 1)
            warnings.Add(new("clocksDiffer", $"The downloads in {name} were joined with different clock corrections. If the logger's clock was not reset between them, give each the same under files."));
        var joined = downloads.ConvertAll(download =>
            (download.Samples with { Channels = roles.ToDictionary(role => role, role => download.Samples.Channels[role]) }, download.File.Origin.ToString()));
        WallRecord Build(List<Warning> own) => EvenGrid.Build(SampleOrder.Join(joined, own), own);
        return new(name, downloads is [var only] ? only.File.Origin.Attribute(warnings, Build) : Build(warnings));
    }

    // The slowest logger sets the grid, so that no detail is invented. A weather station's sun alone should not coarsen a test.
    private static WallRecord OnOneGrid(List<Logger> loggers, List<Warning> warnings)
    {
        if (loggers is [var only])
            return only.Record;
        var onWall = loggers.Where(logger => logger.Record.Roles is not [ChannelRole.SolarIrradiance]).ToList();
        var lead = onWall.OrderByDescending(logger => Math.Round(logger.Record.StepSeconds, 1)).ThenBy(logger => logger.Record.Roles[0]).First().Record;

        // A record begins one of its own steps before its first stamp.
        var first = Math.Round(onWall.Min(logger => lead.StepsTo(logger.Record.TimeAt(-1)))) + 1;
        var last = Math.Round(onWall.Max(logger => lead.StepsTo(logger.Record.End)));
        var spans = string.Join("; ", loggers.Select(logger => $"{logger.Name} from {logger.Record.Start:s}Z to {logger.Record.End:s}Z"));
        if (last - first >= ImportLimits.MaxGridSamples)
            throw new ImportException("spanTooLong", $"Together the files would exceed {ImportLimits.MaxGridSamples:N0} steps: {spans}. Correct their dates, or send each test as its own campaign.");

        var (from, to) = (loggers.Max(logger => logger.Record.Start), loggers.Min(logger => logger.Record.End));
        if ((to - from).TotalSeconds < LeastOverlap * loggers.Min(logger => logger.Record.DurationSeconds))
        {
            warnings.Add(new("littleOverlap", $"The loggers share only {Math.Max(0, (to - from).TotalHours):0.#} h: {spans}. Check each one's timeZone and clockOffsetSeconds under files.",
                from <= to ? from : null, from <= to ? to : null));
        }

        if (loggers.Exists(logger => logger.Record.StepSeconds != lead.StepSeconds || !double.IsInteger(Math.Round(lead.StepsTo(logger.Record.Start), 6))))
            warnings.Add(new("loggersMerged", $"The loggers' stamps differ, so their readings were averaged over common steps of {lead.StepSeconds:0.###} s, weighted by time."));
        var (start, channels) = (lead.TimeAt((int)first), new Dictionary<ChannelRole, double[]>());
        foreach (var (record, role) in loggers.SelectMany(logger => logger.Record.Roles, (logger, role) => (logger.Record, role)))
            channels[role] = Resampler.Average(record, role, start.UtcTicks, lead.StepSeconds * TimeSpan.TicksPerSecond, (int)(last - first) + 1);
        return new(start, lead.StepSeconds, channels);
    }

    private sealed record Logger(string Name, WallRecord Record);
}
