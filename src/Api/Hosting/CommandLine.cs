using System.Reflection;

namespace Wallflux.Api.Hosting;

/// <summary>Answers requests for help, and refuses the arguments that the host would silently ignore.</summary>
internal static class CommandLine
{
    private const string Help = """
        Wallflux estimates a wall's R, U and thermal mass from a heat-flux logger's export.

        Usage: wallflux [--urls URL] [--Section:Key=value ...]

        It starts the pages, the API and the workers, and prints where they are. The first start also
        prints an API key. Ctrl+C stops it.

        Options:
          --urls URL             Where to listen (default: http://127.0.0.1:5080)
          --Section:Key=value    A setting; also read from the environment as Section__Key
          --version              Print the version
          -h, --help             Print this help

        Common settings:
          --ConnectionStrings:Wallflux=TEXT    The PostgreSQL to use (default: a private one)
          --Wallflux:DataDirectory=FOLDER      Where the private database lives
          --Wallflux:Role=all|api|worker       What this process does (default: all)
          --Wallflux:Auth:BootstrapKey=KEY     Replaces the first API key; 32 characters or more

        The running service describes its API at /swagger. The manual lists the settings in docs/operations.md.
        """;

    // The settings of ASP.NET Core that belong to no section.
    private static readonly string[] HostKeys = ["urls", "http_ports", "https_ports", "environment", "contentRoot", "applicationName", "AllowedHosts"];

    /// <summary>The text to print instead of starting, if the arguments ask for one.</summary>
    public static string? Answer(string[] args) =>
        args.Any(argument => argument is "--help" or "-h" or "-?") ? Help
        : args.Contains("--version") ? $"wallflux {typeof(CommandLine).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion}"
        : null;

    /// <exception cref="StartupException">An argument is no setting, or lacks its value.</exception>
    public static void Check(string[] args)
    {
        for (var index = 0; index < args.Length; index++)
        {
            // Only the name is ever repeated, as the value may be a secret.
            var name = args[index].Split('=')[0];
            var hasValue = name.Length < args[index].Length;
            var key = name switch { ['-', '-', .. var rest] => rest, ['/', .. var rest] => rest, [not '-', ..] when hasValue => name, _ => "" };
            if (key.Contains("__", StringComparison.Ordinal))
                throw new StartupException($"On the command line, write {name} as --{key.Replace("__", ":", StringComparison.Ordinal)}.");
            if (!IsSetting(key))
                throw new StartupException($"\"{name}\" is not an option. It takes --urls and settings such as --Wallflux:Role=api; files are uploaded once it runs. See wallflux --help.");
            if (!hasValue && (++index == args.Length || args[index].StartsWith("--", StringComparison.Ordinal)))
                throw new StartupException($"{name} needs a value, as in {name}=VALUE. See wallflux --help.");
        }
    }

    private static bool IsSetting(string key) =>
        key.Contains(':', StringComparison.Ordinal) || key.StartsWith("OTEL_", StringComparison.OrdinalIgnoreCase) || HostKeys.Contains(key, StringComparer.OrdinalIgnoreCase);
}
