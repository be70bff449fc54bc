using Wallflux.Domain;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Infrastructure.Importing;

/// <summary>A file as it was uploaded.</summary>
public sealed record UploadedFile(string Name, byte[] Content);

/// <summary>A record, with an account of how the files were read.</summary>
public sealed record ImportedRecord(WallRecord Record, string Format, IReadOnlyList<ImportedColumn> Columns, IReadOnlyList<Warning> Warnings);

/// <summary>One column of readings. Min and Max are in the column's own unit, with markers left out.</summary>
public sealed record ImportedColumn(string Name, string? Unit, ChannelRole? Role, double? Min, double? Max, int Missing);
