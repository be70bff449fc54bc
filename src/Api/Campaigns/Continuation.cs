using System.Globalization;
using System.Text.Json;
using Wallflux.Api.Errors;
using Wallflux.Domain;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Campaigns;

/// <summary>Extends a campaign's spec to later files, so that the earlier ones are read as before.</summary>
/// <param name="settled">The columns as the newest version read them.</param>
internal sealed class Continuation(IReadOnlyList<UploadedFile> earlier, IReadOnlyList<ImportedColumn> settled, CampaignUpload upload)
{
    public const string RoleGuessed = "roleGuessed";

    private static readonly string[] AboutTheUpload = ["name", "channels", "files", "timeZone", "dateOrder", "start", "estimate"];

    private IEnumerable<int> NewPositions => Enumerable.Range(earlier.Count + 1, upload.Files.Count);

    public (CampaignSpec Spec, ImportedRecord Imported) Import(CampaignSpec stored, CancellationToken cancellation)
    {
        RefuseChanges(stored);
        var files = (stored.Files ?? []).Concat(NewPositions.Select(position => Describe(position, stored)).OfType<FileSpec>())
            .Concat((upload.Spec.Files ?? []).Select(file => file with { File = Locate(file.File) }))
            .Concat(NewChannels(stored).Where(pair => pair.Value.File is not null).Select(pair => Mapping(Locate(pair.Value.File!), pair.Key, pair.Value)));
        var spec = stored with { Channels = Pinned(stored), Files = [.. files] };
        var imported = Read(spec);

        var guesses = NewChannels(stored).Any() ? [] : NewPositions.SelectMany(position => Guess(position, spec, imported, cancellation)).ToList();
        if (guesses.Count > 0)
        {
            spec = spec with { Files = [.. spec.Files, .. guesses.Select(guess => guess.Mapping)] };
            imported = Read(spec);
            imported = imported with { Warnings = [.. imported.Warnings, .. guesses.Select(guess => guess.Warning)] };
        }

        foreach (var position in NewPositions.Where(position => !ColumnsOf(position, imported).Any(column => column.Role is not null)))
            throw Unused(position, imported);
        return (spec, imported);

        ImportedRecord Read(CampaignSpec with) => Importer.Import([.. earlier, .. upload.Files], with.ToImportOptions(), cancellation);
    }

    // A client may send the same spec with every download. A changed wall would alter the estimations that are still queued.
    private void RefuseChanges(CampaignSpec stored)
    {
        var sent = JsonElement.Parse(WallfluxJson.Write((upload.Spec with { TimeZone = upload.Spec.TimeZone ?? stored.TimeZone }).Resolved()));
        var kept = JsonElement.Parse(WallfluxJson.Write(stored));
        var errors = new FieldErrors();
        foreach (var field in upload.StatedFields.Except(AboutTheUpload).Where(field => !JsonElement.DeepEquals(sent.GetProperty(field), kept.GetProperty(field))))
            errors.Add($"spec.{field}", "differs from the campaign's, and appending cannot change it. Leave it out, or start a new campaign.");
        errors.ThrowIfAny();
    }

    /// <summary>Ties each role to the file in which it was first found.</summary>
    private Dictionary<ChannelRole, ChannelSpec> Pinned(CampaignSpec stored)
    {
        var channels = stored.Channels?.ToDictionary() ?? [];
        foreach (var column in settled.Where(column => column.Role is not null).DistinctBy(column => column.Role))
        {
            var (role, first) = (column.Role!.Value, Reference(column.Files?[0] ?? 1));
            if (channels.TryGetValue(role, out var stated))
                channels[role] = stated.File is null || earlier.Any(file => file.Name == stated.File) ? stated with { File = first } : stated;
            else if (stored.Files?.Any(file => file.Channels?.ContainsKey(role) == true) != true)
                channels[role] = new() { Column = column.Name, File = first };
        }

        return channels;
    }

    private IEnumerable<KeyValuePair<ChannelRole, ChannelSpec>> NewChannels(CampaignSpec stored) =>
        upload.Spec.Channels?.Where(pair => stored.Channels?.GetValueOrDefault(pair.Key) is not { } kept || pair.Value != kept with { File = null }) ?? [];

    private FileSpec? Describe(int position, CampaignSpec stored)
    {
        var channels = NewChannels(stored).Where(pair => pair.Value.File is null).ToDictionary();
        var sent = upload.Spec;
        var file = new FileSpec { File = Reference(position), TimeZone = sent.TimeZone, DateOrder = sent.DateOrder, Start = sent.Start, Channels = channels.Count > 0 ? channels : null };
        return file == new FileSpec { File = file.File } ? null : file;
    }

    /// <summary>A new file's name becomes its position, since a logger gives each download the same name.</summary>
    private string Locate(string reference) =>
        NewPositions.Where(position => FileAt(position).Name == reference).Select(Reference).FirstOrDefault(reference);

    /// <summary>A file under other headings continues the campaign's roles where its own headings name them.</summary>
    private IEnumerable<(FileSpec Mapping, Warning Warning)> Guess(int position, CampaignSpec spec, ImportedRecord imported, CancellationToken cancellation)
    {
        var columns = ColumnsOf(position, imported).ToList();
        var lacking = settled.Select(column => column.Role).Except(columns.Select(column => column.Role).Append(null)).ToList();
        if (lacking.Count == 0 || columns.TrueForAll(column => column.Role is not null))
            return [];
        var options = spec.ToImportOptions();
        var own = options.Files.Where(file => file.File == Reference(position)).Select(file => file with { File = "1" });
        var alone = Importer.Preview([FileAt(position)], options with { Channels = new Dictionary<ChannelRole, ChannelMapping>(), Files = [.. own] }, null, cancellation);
        return from column in alone.Columns
               where lacking.Contains(column.Role) && columns.Exists(other => other.Name == column.Name && other.Role is null)
               let role = column.Role!.Value
               select (
                   Mapping(Reference(position), role, new() { Column = column.Name }),
                   new Warning(RoleGuessed, $"Column '{column.Name}' of file {position} was taken to continue {role.Key()}. Send channels with a file to say otherwise."));
    }

    private ProblemException Unused(int position, ImportedRecord imported) => new(
        422,
        "fileUnused",
        $"No column of '{FileAt(position).Name}' continues the campaign's channels, so nothing was appended. Its columns are "
        + $"{string.Join(", ", ColumnsOf(position, imported).Select(column => $"'{column.Name}'"))}. Send a spec whose channels name them.")
    {
        Extensions = new Dictionary<string, object?> { ["columns"] = ColumnsOf(position, imported).ToList() },
    };

    private UploadedFile FileAt(int position) => upload.Files[position - earlier.Count - 1];

    private static IEnumerable<ImportedColumn> ColumnsOf(int position, ImportedRecord imported) => imported.Columns.Where(column => column.Files?.Contains(position) == true);

    private static FileSpec Mapping(string file, ChannelRole role, ChannelSpec channel) =>
        new() { File = file, Channels = new Dictionary<ChannelRole, ChannelSpec> { [role] = channel with { File = null } } };

    private static string Reference(int position) => position.ToString(CultureInfo.InvariantCulture);
}
