using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing.Channels;
using Wallflux.Infrastructure.Importing.Formats;
using Wallflux.Infrastructure.Importing.Tables;
using Wallflux.Infrastructure.Importing.Text;
using Wallflux.Infrastructure.Importing.Timing;

namespace Wallflux.Infrastructure.Importing;

/// <summary>Turns logger exports into a record: bytes, text, table, timed columns, channels, record.</summary>
public static class Importer
{
    // The first reader that recognises a file reads it, so the general one comes last.
    private static readonly IFormatReader[] Readers = [new JsonSamplesReader(), new DelimitedReader()];

    /// <exception cref="ImportException">The files cannot be read safely.</exception>
    public static ImportedRecord Import(IReadOnlyList<UploadedFile> files, ImportOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(files);
        ArgumentNullException.ThrowIfNull(options);
        var warnings = new List<Warning>();
        using var table = OpenTable(OnlyFile(files), warnings);
        var scanned = TableScanner.Scan(table, warnings, cancellation);
        var timeline = Timeline.Resolve(scanned, table, options, warnings);
        cancellation.ThrowIfCancellationRequested();

        var mappings = RoleAssignment.Assign(scanned.Columns, options.Channels, table.Hints.Roles, warnings);
        var channels = mappings.ToDictionary(
            pair => pair.Key, pair => ChannelConverter.ToSi(pair.Key, pair.Value.Column, pair.Value.Mapping, warnings));
        var record = EvenGrid.Build(SampleOrder.Arrange(timeline, channels, warnings), warnings);
        Gaps.Report(record, warnings);

        var roles = mappings.ToLookup(pair => pair.Value.Column, pair => (ChannelRole?)pair.Key);
        var columns = scanned.Columns.Select(column => column.Describe(roles[column].FirstOrDefault()));
        return new(record, table.Format, [.. columns], warnings);
    }

    /// <summary>Whether the text is an IANA zone, such as Europe/Paris, or a fixed offset, such as +01:00.</summary>
    public static bool IsKnownTimeZone(string timeZone) => TimeZones.Find(timeZone) is not null;

    private static UploadedFile OnlyFile(IReadOnlyList<UploadedFile> files)
    {
        if (files.Sum(file => file.Content.LongLength) > ImportLimits.MaxUploadBytes)
            throw ImportLimits.Exceeded("uploadTooLarge", "The upload's size in bytes", ImportLimits.MaxUploadBytes, "Export a shorter period or fewer channels.");
        return files.Count switch
        {
            0 => throw new ImportException("noFile", "No file was sent. Attach the logger's export."),
            1 => files[0],
            _ => throw new ImportException("severalFiles", $"{files.Count} files were sent, and a campaign takes one. Join them into one table."),
        };
    }

    private static Table OpenTable(UploadedFile file, List<Warning> warnings)
    {
        var source = new SourceFile(file.Content);
        return Readers.First(reader => reader.Recognises(source)).Read(source, warnings);
    }
}
