using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Wallflux.Api.Tests.Harness;

/// <summary>The real executable, on a free loopback port.</summary>
internal sealed class ServiceProcess : IAsyncDisposable
{
    public const string Key = "a-key-for-tests-0123456789abcdefghij", AdminKey = "the-admin-key-for-tests-0123456789abc";

    private readonly Process process;
    private readonly ConcurrentQueue<string?> lines = new();

    /// <param name="arguments">Settings, as in --Wallflux:Role=api.</param>
    public ServiceProcess(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "wallflux.dll"), "--urls=http://127.0.0.1:0", .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        };
        foreach (var inherited in start.Environment.Keys.Where(name => name.Contains("Wallflux", StringComparison.OrdinalIgnoreCase)).ToList())
            start.Environment.Remove(inherited);

        // Far from UTC, so that any use of the server's own zone shows.
        start.Environment["TZ"] = "Pacific/Auckland";
        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Output => string.Join('\n', lines);

    public long WorkingSetBytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64;
        }
    }

    public static ServiceProcess On(string database, params string[] arguments) =>
        new([$"--ConnectionStrings:Wallflux={database}", $"--Wallflux:Auth:BootstrapKey={Key}", $"--Wallflux:Auth:AdminKey={AdminKey}", .. arguments]);

    public async Task<ApiClient> ConnectAsync(string? key = Key) => new(new((await PrintedAsync(@"http://127\.0\.0\.1:\d+")).Value), key);

    public Task<Match> PrintedAsync(string pattern) => Eventually.GetAsync(
        () => Task.FromResult(Regex.Match(Output, pattern)),
        match => match.Success || (process.HasExited ? throw new InvalidOperationException($"The service has exited:\n{Output}") : false));

    public async Task<int> ExitCodeAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return process.ExitCode;
    }

    /// <param name="name">As kill(1) takes it: TERM, STOP or CONT.</param>
    public async Task SignalAsync(string name)
    {
        using var signal = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        await signal.WaitForExitAsync();
    }

    public Task KillAsync()
    {
        process.Kill();
        return ExitCodeAsync();
    }

    /// <summary>Stops it in good order, where the platform has a signal for that.</summary>
    public async ValueTask DisposeAsync()
    {
        try
        {
            if (!process.HasExited && !OperatingSystem.IsWindows())
            {
                await SignalAsync("TERM");
                await ExitCodeAsync();
            }
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            process.Dispose();
        }
    }
}
