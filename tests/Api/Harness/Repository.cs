namespace Wallflux.Api.Tests.Harness;

internal static class Repository
{
    /// <summary>A file or folder of the checkout that these tests were built in.</summary>
    public static string PathOf(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Wallflux.slnx")))
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        return Path.Combine(folder.FullName, relative);
    }
}
