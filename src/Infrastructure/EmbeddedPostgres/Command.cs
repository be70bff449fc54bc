using System.Diagnostics;

namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>Runs a short-lived program to its end.</summary>
internal static class Command
{
    public static async Task<CommandResult> RunAsync(ProcessStartInfo start, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        // On Windows this gives the child a console of its own, which Ctrl-C does not reach.
        start.CreateNoWindow = true;

        using var process = new Process { StartInfo = start };
        process.Start();
        process.StandardInput.Close();
        var output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
        var errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        try
        {
            await process.WaitForExitAsync(cancellationToken);
        }
        catch (OperationCanceledException)
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(CancellationToken.None);
            throw;
        }

        // On Windows a server inherits the pipes of pg_ctl, so they may never close.
        var patience = OperatingSystem.IsWindows() ? TimeSpan.FromSeconds(1) : Timeout.InfiniteTimeSpan;
        await Task.WhenAny(Task.WhenAll(output, errors), Task.Delay(patience, cancellationToken));
        cancellationToken.ThrowIfCancellationRequested();
        return new CommandResult(process.ExitCode == 0, await TextSoFar(output), await TextSoFar(errors));
    }

    private static async Task<string> TextSoFar(Task<string> reading) => reading.IsCompletedSuccessfully ? (await reading).Trim() : "";
}

internal sealed record CommandResult(bool Succeeded, string Output, string Errors)
{
    public void EnsureSuccess(string whatFailed)
    {
        if (!Succeeded)
            throw new PrivatePostgresException($"{whatFailed}:{Environment.NewLine}{Errors}");
    }
}
