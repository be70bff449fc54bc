using System.IO.Compression;

namespace Wallflux.Infrastructure.Importing.Unpacking;

/// <summary>What one upload has unpacked so far, so that many small bombs count as one large one.</summary>
internal sealed class UnpackingBudget
{
    private const string Cure = "Export a shorter period or fewer channels.";
    private const int MaxXmlRun = 16 * ImportLimits.MaxLineLength;
    private long bytes;
    private long workbookBytes;
    private long cells;
    private int members;

    public static void CheckMembers(int count)
    {
        if (count > ImportLimits.MaxMembers)
            throw ImportLimits.Exceeded("tooManyMembers", "The number of packed files", ImportLimits.MaxMembers, "Pack only this wall's exports.");
    }

    public void SpendMembers(int count) => CheckMembers(members += count);

    public void SpendBytes(long count) => Spend(ref bytes, count, ImportLimits.MaxUnpackedBytes, "The size in bytes after unpacking");

    public void SpendSheet(int rows, int columns) => ImportLimits.CheckSize(rows, cells += (long)rows * Math.Max(1, columns));

    /// <summary>Admits an .xlsx file's parts, before the workbook library loads any.</summary>
    public void SpendWorkbook(ZipArchive workbook, CancellationToken cancellation)
    {
        var held = 0L;
        foreach (var part in workbook.Entries)
        {
            Spend(ref workbookBytes, part.Length, ImportLimits.MaxWorkbookBytes, "The workbook's size in bytes after unpacking");
            if (!part.FullName.Contains("worksheets", StringComparison.OrdinalIgnoreCase) && !part.FullName.Contains("media", StringComparison.OrdinalIgnoreCase))
                Spend(ref held, part.Length, ImportLimits.MaxWorkbookTextBytes, "The size in bytes of the workbook's texts and styles");
        }

        foreach (var part in workbook.Entries.Where(part => part.Length > MaxXmlRun && part.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)))
            CheckRuns(part, cancellation);
    }

    // An XML reader holds a whole text in memory, however long.
    private static void CheckRuns(ZipArchiveEntry part, CancellationToken cancellation)
    {
        using var stream = part.Open();
        var (buffer, run) = (new byte[1 << 16], 0);
        while (stream.Read(buffer) is > 0 and var read)
        {
            cancellation.ThrowIfCancellationRequested();
            run = buffer.AsSpan(0, read).Contains((byte)'<') ? 0 : run + read;
            if (run > MaxXmlRun)
                throw ImportLimits.Exceeded("lineTooLong", "A cell's length", ImportLimits.MaxLineLength, "Send a table with one reading in each cell.");
        }
    }

    private static void Spend(ref long total, long count, long limit, string what)
    {
        if (count < 0 || count > limit - total)
            throw ImportLimits.Exceeded("unpackedTooLarge", what, limit, Cure);
        total += count;
    }
}
