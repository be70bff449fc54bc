namespace Wallflux.Tests.Support;

/// <summary>Third-party records that are not part of the repository, found in a folder named shared beside it.</summary>
internal static class SharedFiles
{
    /// <summary>The full path of a shared file or folder. Skips the calling test where it is absent.</summary>
    public static string PathOf(string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(RepositoryRoot, "..", "shared", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relativePath} is absent.");
        return path;
    }

    public static string RepositoryRoot { get; } = FindRoot();

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Wallflux.slnx")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run from inside the repository.");
        return folder.FullName;
    }
}
