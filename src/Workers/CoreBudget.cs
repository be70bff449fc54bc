namespace Wallflux.Workers;

/// <summary>Shares a process's cores among its jobs, so that their threads together never outnumber them.</summary>
internal sealed class CoreBudget(int cores) : IDisposable
{
    private readonly SemaphoreSlim free = new(cores, cores);

    public int Cores => cores;

    /// <summary>Waits for one core, then takes a fair share of those that are free: all of them, for a lone job.</summary>
    /// <param name="countWaitingJobs">How many jobs want cores now, the caller included.</param>
    public async Task<Lease> TakeAsync(Func<Task<int>> countWaitingJobs, CancellationToken cancellation)
    {
        await free.WaitAsync(cancellation);
        var taken = 1;
        try
        {
            var waiting = Math.Max(await countWaitingJobs(), 1);
            var share = (free.CurrentCount + 1) / waiting;
            while (taken < share && free.Wait(0, CancellationToken.None))
                taken++;
            return new(free, taken);
        }
        catch
        {
            free.Release(taken);
            throw;
        }
    }

    public void Dispose() => free.Dispose();

    public sealed class Lease(SemaphoreSlim free, int threads) : IDisposable
    {
        public int Threads => threads;

        public void Dispose() => free.Release(threads);
    }
}
