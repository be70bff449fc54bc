using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Wallflux.Domain;
using Wallflux.Infrastructure.Importing.Tables;

namespace Wallflux.Infrastructure.Importing.Unpacking;

/// <summary>Opens archives and workbooks, so that the readers see only text.</summary>
internal sealed class Containers(List<Warning> warnings, CancellationToken cancellation)
{
    private const string TinytagReadings = "export/readings.csv";
    private readonly UnpackingBudget budget = new();

    /// <summary>The text files in each upload, in order. A member of a zip is named <c>archive/member</c>; other files keep their names.</summary>
    public static IReadOnlyList<List<UploadedFile>> Open(IReadOnlyList<UploadedFile> files, List<Warning> warnings, CancellationToken cancellation)
    {
        if (files.Sum(file => file.Content.LongLength) > ImportLimits.MaxUploadBytes)
            throw ImportLimits.Exceeded("uploadTooLarge", "The files' size in bytes", ImportLimits.MaxUploadBytes, "Export a shorter period or fewer channels.");
        var containers = new Containers(warnings, cancellation);
        return [.. files.Select(file => containers.Open(file, 0))];
    }

    private static ImportException Damaged(UploadedFile file) =>
        new("damagedArchive", $"{Place.Quote(file.Name)} is damaged, cut short or packed by an unknown method. Pack it again as zip or gzip, or send the files in it.");

    private List<UploadedFile> Open(UploadedFile file, int depth)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return file.Content switch
            {
                [0x1F, 0x8B, ..] => Open(Gunzip(file), Deeper(depth)),
                [0x50, 0x4B, 3, 4, ..] or [0x50, 0x4B, 5, 6, ..] => OpenZip(file, depth),
                [0xD0, 0xCF, 0x11, 0xE0, ..] or [9, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, _, _, 5 or 16, 0, ..] => [Workbook.ToText(file, budget, warnings, cancellation)],
                _ => ForeignFiles.Refusal(file) is { } refusal ? throw refusal : [file],
            };
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw Damaged(file);
        }
    }

    private static int Deeper(int depth) => depth < ImportLimits.MaxNesting
        ? depth + 1
        : throw ImportLimits.Exceeded("nestedTooDeep", "The depth of archives within archives", ImportLimits.MaxNesting, "Pack the files once.");

    // The stated length cannot be trusted, so a first pass measures it and keeps nothing.
    private UploadedFile Gunzip(UploadedFile file)
    {
        GZipStream Inflate() => new(new MemoryStream(file.Content), CompressionMode.Decompress);
        var (buffer, length) = (new byte[1 << 16], 0);
        using (var measured = Inflate())
        {
            for (int read; (read = measured.Read(buffer)) > 0; length += read)
            {
                cancellation.ThrowIfCancellationRequested();
                budget.SpendBytes(read);
            }
        }

        if (!EndsWithTrailer(file.Content, length))
            throw Damaged(file);
        using var stream = Inflate();
        var content = new byte[length];
        stream.ReadExactly(content);
        return file with { Content = content };
    }

    // GZipStream ends quietly at a cut. A whole file ends with its length (RFC 1952), or that of its last part where several were joined.
    private static bool EndsWithTrailer(ReadOnlySpan<byte> packed, int length)
    {
        const int shortest = 18;
        if (packed.Length < shortest)
            return false;
        var stated = BinaryPrimitives.ReadUInt32LittleEndian(packed[^4..]);
        return stated == length || (stated < length && packed[shortest..].IndexOf((ReadOnlySpan<byte>)[0x1F, 0x8B, 8]) >= 0);
    }

    private List<UploadedFile> OpenZip(UploadedFile file, int depth)
    {
        // Counted by signature, because listing the directory would itself take unbounded memory.
        UnpackingBudget.CheckMembers(file.Content.AsSpan().Count("PK\u0001\u0002"u8));
        using var zip = new ZipArchive(new MemoryStream(file.Content));
        if (zip.Entries.Any(entry => entry.FullName.Replace('\\', '/') is "xl/workbook.xml" or "xl/workbook.bin"))
        {
            budget.SpendWorkbook(zip, cancellation);
            return [Workbook.ToText(file, budget, warnings, cancellation)];
        }

        if (zip.GetEntry("[Content_Types].xml") is not null || (zip.GetEntry("mimetype") is not null && zip.GetEntry("content.xml") is not null))
            throw ForeignFiles.Unsupported(file, "an OpenDocument file or an office document that is no Excel workbook", "Save the readings as .xlsx or CSV.");
        if (zip.GetEntry(TinytagReadings) is { } readings)
        {
            budget.SpendBytes(readings.Length);
            return Open(Extract(file, readings) with { Name = file.Name }, Deeper(depth));
        }

        budget.SpendMembers(zip.Entries.Count);
        return OpenMembers(file, [.. zip.Entries.Where(entry => !IsClutter(entry)).OrderBy(entry => entry.FullName, StringComparer.Ordinal)], Deeper(depth));
    }

    private List<UploadedFile> OpenMembers(UploadedFile archive, List<ZipArchiveEntry> entries, int depth)
    {
        entries.ForEach(entry => budget.SpendBytes(entry.Length));
        var (files, reasons) = (new List<UploadedFile>(), new List<string>());
        foreach (var member in entries.Select(entry => Extract(archive, entry)))
        {
            try
            {
                var texts = Open(member, depth).ToLookup(ForeignFiles.MayHoldReadings);
                files.AddRange(texts[true]);
                reasons.AddRange(texts[false].Select(text => $"{Place.Quote(text.Name)} holds no table of readings."));
            }
            catch (ImportException refusal) when (refusal.Code is ForeignFiles.Code or "noReadings")
            {
                reasons.Add(refusal.Message);
            }
        }

        if (files.Count == 0)
            throw new ImportException("noReadings", $"The archive {Place.Quote(archive.Name)} holds no readings. {reasons.FirstOrDefault() ?? "Pack the logger's export."}");
        warnings.AddRange(reasons.Select(reason => new Warning("memberSkipped", $"A file in the archive was left out: {reason}")));
        return files;
    }

    private static bool IsClutter(ZipArchiveEntry entry) => entry.FullName.Split('/', '\\') is var path
        && (path.Contains("__MACOSX") || path[^1] is "" or ".DS_Store" or "Thumbs.db" or "desktop.ini" or ['.', '_', ..] or ['~', '$', ..]);

    private static UploadedFile Extract(UploadedFile archive, ZipArchiveEntry entry)
    {
        if (entry.IsEncrypted)
            throw ForeignFiles.Locked(archive);
        using var stream = entry.Open();
        var content = new byte[entry.Length];
        stream.ReadExactly(content);

        // ZipArchive does not check this, and a changed digit would pass for a reading.
        return Crc32.HashToUInt32(content) == entry.Crc32 ? new($"{archive.Name}/{entry.FullName}", content) : throw Damaged(archive);
    }
}
