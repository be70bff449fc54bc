using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>A folder that holds a working PostgreSQL server's programs.</summary>
internal sealed partial record PostgresBinaries(string Folder, int MajorVersion)
{
    public string PathOf(string program) => PathOf(Folder, program);

    /// <summary>Null if a program is missing, as in a client-only install, or the server cannot run on this machine.</summary>
    public static async Task<PostgresBinaries?> InspectAsync(string folder, CancellationToken cancellationToken)
    {
        string[] needed = ["postgres", "initdb", "pg_ctl"];
        if (!needed.All(program => File.Exists(PathOf(folder, program))))
            return null;

        try
        {
            var result = await Command.RunAsync(new ProcessStartInfo(PathOf(folder, "postgres"), ["--version"]), cancellationToken);
            return VersionLine().Match(result.Output) is { Success: true } match
                ? new PostgresBinaries(folder, int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
                : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static string PathOf(string folder, string program) => Path.Combine(folder, OperatingSystem.IsWindows() ? program + ".exe" : program);

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,3})")]
    private static partial Regex VersionLine();
}
