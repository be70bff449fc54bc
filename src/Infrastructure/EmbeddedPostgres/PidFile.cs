using System.ComponentModel;
using System.Diagnostics;

namespace Wallflux.Infrastructure.EmbeddedPostgres;

/// <summary>What a server wrote in postmaster.pid. The file outlives a crash, and its process id may since have been reused.</summary>
internal sealed record PidFile(int ProcessId, int Port, bool IsReady)
{
    public const string Name = "postmaster.pid";

    /// <summary>Null if there is no such file. Lines that are missing read as zero.</summary>
    public static PidFile? Read(string clusterFolder)
    {
        try
        {
            var lines = File.ReadAllLines(Path.Combine(clusterFolder, Name));
            int Number(int line) => int.TryParse(lines.ElementAtOrDefault(line), out var value) ? value : 0;

            // A server in single-user mode writes its id negated.
            return new PidFile(Math.Abs(Number(0)), Number(3), lines.ElementAtOrDefault(7)?.Trim() == "ready");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Whether the id belongs to a living PostgreSQL process, of this cluster or any other.</summary>
    public bool NamesLivePostgres()
    {
        try
        {
            using var process = Process.GetProcessById(ProcessId);
            // A zombie, common in containers that have no init, keeps its name but no memory.
            return process.ProcessName is "postgres" or "postmaster" && process.WorkingSet64 > 0;
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return false;
        }
    }
}
