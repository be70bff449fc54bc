using System.Text.Json.Serialization;
using Wallflux.Domain;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Infrastructure.Importing;

/// <summary>A file as it was uploaded.</summary>
public sealed record UploadedFile(string Name, byte[] Content);

/// <summary>A record, with an account of how the files were read.</summary>
public sealed record ImportedRecord(WallRecord Record, string Format, IReadOnlyList<ImportedColumn> Columns, IReadOnlyList<Warning> Warnings);

/// <summary>One column of readings. Min and Max are in the column's own unit, with markers left out.</summary>
public sealed record ImportedColumn(string Name, string? Unit, ChannelRole? Role, double? Min, double? Max, int Missing)
{
    /// <summary>The positions, from 1, of the uploads that hold the column. Null where there is only one file.</summary>
    public IReadOnlyList<int>? Files { get; init; }
}

/// <summary>How files would be read. Nothing in it depends on roles being known.</summary>
/// <param name="Rows">The number of distinct times in the files or, where loggers are merged, on their common grid.</param>
/// <param name="Channels">Ready to check and send as the spec's channels.</param>
/// <param name="Series">Thinned readings of every column, where they were asked for.</param>
public sealed record ImportPreview(
    string Format,
    int Rows,
    DateTimeOffset Start,
    DateTimeOffset End,
    double StepSeconds,
    IReadOnlyList<ImportedColumn> Columns,
    IReadOnlyList<Warning> Warnings,
    IReadOnlyDictionary<ChannelRole, ChannelMapping> Channels,
    PreviewSeries? Series)
{
    /// <summary>For each column, with a role or without, the mapping that names it and no other.</summary>
    [JsonIgnore]
    public IReadOnlyList<ChannelMapping> Mappings { get; init; } = [];
}

/// <summary>Means over equal steps, each stamped at its end.</summary>
/// <param name="Values">One series for each column, in the columns' order and own units. Null where there is no reading.</param>
public sealed record PreviewSeries(DateTimeOffset Start, double StepSeconds, IReadOnlyList<double[]> Values);
