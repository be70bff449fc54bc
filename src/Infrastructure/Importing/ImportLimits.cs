namespace Wallflux.Infrastructure.Importing;

/// <summary>Bounds on one import, set above a year at one minute and a week at one second.</summary>
public static class ImportLimits
{
    public const long MaxUploadBytes = 200L * 1024 * 1024;

    /// <summary>All that comes out of an upload's archives, and the text of its sheets.</summary>
    public const long MaxUnpackedBytes = 256L * 1024 * 1024;

    /// <summary>The XML in an upload's .xlsx files, which is several times longer than the same table as text and is streamed.</summary>
    public const long MaxWorkbookBytes = 512L * 1024 * 1024;

    /// <summary>The parts of an .xlsx file that are held in memory: all but its sheets and pictures.</summary>
    public const long MaxWorkbookTextBytes = 96L * 1024 * 1024;

    /// <summary>Files and folders in an upload's archives, or parts in one workbook.</summary>
    public const int MaxMembers = 1000;

    /// <summary>Archives within archives.</summary>
    public const int MaxNesting = 3;

    public const int MaxRows = 3_000_000;
    public const int MaxColumns = 512;

    /// <summary>Rows times columns.</summary>
    public const int MaxCells = 40_000_000;

    /// <summary>In characters.</summary>
    public const int MaxLineLength = 65_536;

    /// <summary>Samples on the even grid, gaps included.</summary>
    public const int MaxGridSamples = 4_000_000;

    internal static ImportException Exceeded(string code, string what, long limit, string cure) =>
        new(code, $"{what} exceeds the limit of {limit:N0}. {cure}") { TooLarge = true };

    internal static void CheckSize(long rows, long cells)
    {
        const string cure = "Export a shorter period, a longer step or fewer channels.";
        if (rows > MaxRows)
            throw Exceeded("tooManyRows", "The number of rows", MaxRows, cure);
        if (cells > MaxCells)
            throw Exceeded("tooManyCells", "The number of cells", MaxCells, cure);
    }

    internal static void CheckColumns(int count)
    {
        if (count > MaxColumns)
            throw Exceeded("tooManyColumns", "The number of columns", MaxColumns, "Export only the channels of this wall.");
    }
}
