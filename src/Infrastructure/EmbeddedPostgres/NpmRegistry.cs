using System.ComponentModel;
using System.Diagnostics;

namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>Finds the registry in npm's own configuration, which needs no npm where a variable or ~/.npmrc gives it.</summary>
internal static class NpmRegistry
{
    public static async Task<Uri?> FindAsync(CancellationToken cancellationToken)
    {
        var npmrc = Variable("npm_config_userconfig") ?? Path.Combine(Folders.Home, ".npmrc");
        return Parse(Variable("npm_config_registry"))
            ?? (File.Exists(npmrc) ? FromNpmrc(await File.ReadAllLinesAsync(npmrc, cancellationToken)) : null)
            ?? await AskNpmAsync(cancellationToken);
    }

    /// <summary>As in npm, the last line for a key wins, and the scope's registry wins over the general one.</summary>
    public static Uri? FromNpmrc(IReadOnlyList<string> lines)
    {
        Uri? Value(string key) =>
            Parse(lines.Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries)).LastOrDefault(pair => pair.Length == 2 && pair[0] == key)?[1]);

        return Value($"{NpmPackage.Scope}:registry") ?? Value("registry");
    }

    private static async Task<Uri?> AskNpmAsync(CancellationToken cancellationToken)
    {
        var program = OperatingSystem.IsWindows() ? "npm.cmd" : "npm";
        if (BinarySources.SearchPath().Select(folder => Path.Combine(folder, program)).FirstOrDefault(File.Exists) is not { } npm)
            return null;

        try
        {
            return Parse((await Command.RunAsync(new ProcessStartInfo(npm, ["config", "get", "registry"]), cancellationToken)).Output);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) ?? Environment.GetEnvironmentVariable(name.ToUpperInvariant());

    // A value that holds ${VARIABLE} is left for npm to expand.
    private static Uri? Parse(string? value) =>
        value?.Split([' ', ';', '#'])[0].Trim('"', '\'') is { } text
        && !text.Contains('$', StringComparison.Ordinal)
        && Uri.TryCreate(text.TrimEnd('/') + "/", UriKind.Absolute, out var registry)
        && registry.Scheme is "http" or "https"
            ? registry
            : null;
}
