using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>Runs PostgreSQL's programs. They refuse root, so root runs them as an unprivileged account.</summary>
internal sealed class PostgresTools(PostgresBinaries binaries, string? account)
{
    public static async Task<PostgresTools> ForAsync(PostgresBinaries binaries, string clusterFolder, CancellationToken cancellationToken)
    {
        if (!Folders.IsRoot)
            return new PostgresTools(binaries, account: null);

        // A cluster stays with its owner, so one run under sudo does not take it from a user.
        var owner = await Command.RunAsync(
            new ProcessStartInfo("stat", OperatingSystem.IsLinux() ? ["-L", "-c", "%U", clusterFolder] : ["-L", "-f", "%Su", clusterFolder]),
            cancellationToken);
        if (owner.Succeeded && await IsUnprivilegedAsync(owner.Output, cancellationToken))
            return new PostgresTools(binaries, owner.Output);

        var tools = new PostgresTools(binaries, await IsUnprivilegedAsync("postgres", cancellationToken) ? "postgres" : "nobody");
        if (owner.Succeeded)
            await tools.HandOverAsync(clusterFolder, cancellationToken);
        return tools;
    }

    /// <summary>Makes a folder and its contents the property of the account that runs the server.</summary>
    public async Task HandOverAsync(string folder, CancellationToken cancellationToken)
    {
        if (account is null)
            return;
        var result = await Command.RunAsync(new ProcessStartInfo("chown", ["-R", "-H", account, folder]), cancellationToken);
        result.EnsureSuccess(
            $"PostgreSQL does not run as root, and {folder} could not be given to the account '{account}'. Run Wallflux as an ordinary user");
    }

    /// <summary>Runs a program with <paramref name="folder"/> as its data directory.</summary>
    /// <param name="arguments">Makes the arguments from the name by which the program reaches the folder.</param>
    public async Task<CommandResult> RunAsync(string program, string folder, Func<string, string[]> arguments, CancellationToken cancellationToken)
    {
        // The account may be unable to walk down to the folder (root's home is 0700). An inherited descriptor gives it
        // this one folder and leaves the permissions above alone. Either name is also safe in the shell line that pg_ctl builds.
        using var inherited = account is not null && OperatingSystem.IsLinux() ? OpenInheritable(folder) : null;
        var name = inherited is null ? "." : $"/proc/self/fd/{inherited.DangerousGetHandle()}";
        var start = new ProcessStartInfo(binaries.PathOf(program), arguments(name))
        {
            UserName = account,
            WorkingDirectory = inherited is null ? folder : "/",
        };

        // The server needs none of this process's secrets, and settings for other clusters must not steer it.
        foreach (var variable in start.Environment.Keys.Where(IsWithheld).ToList())
            start.Environment.Remove(variable);
        start.Environment["PGDATA"] = name;
        start.Environment["LC_ALL"] = "C";

        try
        {
            return await Command.RunAsync(start, cancellationToken);
        }
        catch (Win32Exception error) when (account is not null)
        {
            throw new PrivatePostgresException(
                $"PostgreSQL does not run as root, and the account '{account}' could not run {start.FileName} in {folder}. "
                + $"Put them where that account can reach them, or run Wallflux as an ordinary user. {error.Message}",
                error);
        }
    }

    private static bool IsWithheld(string variable) =>
        variable.StartsWith("PG", StringComparison.Ordinal) || variable.Contains("Wallflux", StringComparison.OrdinalIgnoreCase);

    private static async Task<bool> IsUnprivilegedAsync(string name, CancellationToken cancellationToken) =>
        await Command.RunAsync(new ProcessStartInfo("id", ["-u", name]), cancellationToken) is { Succeeded: true, Output: not "0" };

    // .NET opens no folders, and marks every descriptor close-on-exec.
    private static SafeFileHandle OpenInheritable(string folder)
    {
        const int ReadOnly = 0;
        var descriptor = Open(Encoding.UTF8.GetBytes(folder + '\0'), ReadOnly);
        return descriptor >= 0
            ? new SafeFileHandle(descriptor, ownsHandle: true)
            : throw new IOException($"{folder}: {Marshal.GetLastPInvokeErrorMessage()}");
    }

    [DllImport("libc", EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);
}
