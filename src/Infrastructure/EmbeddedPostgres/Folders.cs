namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>Where the private database keeps its files, and who may read them.</summary>
internal static class Folders
{
    public const UnixFileMode OwnerReadWrite = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    public const UnixFileMode AllRead = OwnerReadWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
    public const UnixFileMode AllReadAndRun = AllRead | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static bool IsRoot => !OperatingSystem.IsWindows() && Environment.IsPrivilegedProcess;

    public static string Home => Special(Environment.SpecialFolder.UserProfile);

    public static string UserData => Path.Combine(Special(Environment.SpecialFolder.LocalApplicationData), "wallflux");

    /// <summary>Root's cache lies outside its home, which the account that runs the server cannot enter.</summary>
    public static string Cache =>
        OperatingSystem.IsWindows() ? Path.Combine(UserData, "cache")
        : OperatingSystem.IsMacOS() ? Path.Combine(IsRoot ? "/" : Home, "Library", "Caches", "wallflux")
        : IsRoot ? "/var/cache/wallflux"
        : Path.Combine(Environment.GetEnvironmentVariable("XDG_CACHE_HOME") is ['/', ..] cache ? cache : Path.Combine(Home, ".cache"), "wallflux");

    /// <summary>Creates a folder that only its owner can enter. An existing folder keeps its permissions.</summary>
    public static void CreatePrivate(string path)
    {
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(path);
        else
            Directory.CreateDirectory(path, OwnerReadWrite | UnixFileMode.UserExecute);
    }

    /// <summary>Creates a folder and its missing parents, readable by all whatever the umask. Existing ones keep their permissions.</summary>
    public static void CreateReadable(string path)
    {
        if (Directory.Exists(path))
            return;
        if (Path.GetDirectoryName(path) is { } parent)
            CreateReadable(parent);
        Directory.CreateDirectory(path);
        SetMode(path, AllReadAndRun);
    }

    public static void SetMode(string path, UnixFileMode mode)
    {
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, mode);
    }

    /// <summary>Removes a scratch folder if it can.</summary>
    public static void Discard(string path)
    {
        try
        {
            Directory.Delete(path, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is gone already, or a killed run's child still writes there. Nothing reads it again.
        }
    }

    private static string Special(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
