namespace Wallflux.Workers;

/// <summary>
/// Shares a process's cores among its jobs. A lone job takes them all. A short job that finds none free pauses a long one
/// and borrows its cores.
/// </summary>
internal sealed class CoreBudget(int cores, TimeProvider clock)
{
    /// <summary>A long job that has been paused for this time recalls its cores, and keeps them for as long again.</summary>
    public static readonly TimeSpan Slice = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(10);

    private readonly Lock gate = new();
    private readonly List<Lease> leases = [];
    private int longJobsWaiting;

    public int Cores => cores;

    private int Free => cores - leases.Where(lease => lease.PausedAt is null).Sum(lease => lease.Threads);

    /// <summary>Waits for a core, then takes an equal share of those that are free.</summary>
    /// <param name="waitingJobs">How many jobs want cores now, the caller included.</param>
    public async Task<Lease> TakeAsync(bool isLong, int waitingJobs, CancellationToken cancellation)
    {
        Interlocked.Add(ref longJobsWaiting, isLong ? 1 : 0);
        try
        {
            Lease? lease;
            while ((lease = TryTake(isLong, waitingJobs)) is null)
                await Task.Delay(PollInterval, cancellation);
            return lease;
        }
        finally
        {
            Interlocked.Add(ref longJobsWaiting, isLong ? -1 : 0);
        }
    }

    private Lease? TryTake(bool isLong, int waitingJobs)
    {
        lock (gate)
        {
            var available = isLong ? cores - leases.Sum(lease => lease.Threads) : MakeRoomForShortJob();
            if (available <= 0)
                return null;
            leases.Add(new(this, isLong, Math.Max(available / waitingJobs, 1)));
            return leases[^1];
        }
    }

    /// <summary>Returns how many cores the job may have.</summary>
    private int MakeRoomForShortJob()
    {
        // However many short jobs come, some long one must advance.
        var owed = longJobsWaiting > 0 && !leases.Any(lease => lease.IsLong) ? 1 : leases.Where(IsRecalling).Sum(lease => lease.Threads);
        if (Free == 0 && owed == 0 && leases.Where(CanPause).MinBy(lease => lease.Threads) is { } lender)
            lender.PausedAt = clock.GetTimestamp();
        return Free - owed;
    }

    private bool IsRecalling(Lease lease) => lease.PausedAt is { } paused && clock.GetElapsedTime(paused) >= Slice;

    private bool CanPause(Lease lease) =>
        lease is { IsLong: true, PausedAt: null } && (lease.RecalledAt is not { } recalled || clock.GetElapsedTime(recalled) >= Slice);

    private void Return(Lease returned)
    {
        lock (gate)
        {
            leases.Remove(returned);
            foreach (var lease in leases.Where(lease => lease.PausedAt is not null && lease.Threads <= Free))
                (lease.RecalledAt, lease.PausedAt) = (IsRecalling(lease) ? clock.GetTimestamp() : null, null);
        }
    }

    public sealed class Lease(CoreBudget budget, bool isLong, int threads) : IDisposable
    {
        public bool IsLong => isLong;

        public int Threads => threads;

        public bool IsPaused
        {
            get
            {
                lock (budget.gate)
                    return PausedAt is not null;
            }
        }

        internal long? PausedAt { get; set; }

        internal long? RecalledAt { get; set; }

        /// <summary>Holds the calling thread for as long as the cores are lent.</summary>
        public void WaitWhilePaused(CancellationToken cancellation)
        {
            while (isLong && IsPaused)
            {
                cancellation.ThrowIfCancellationRequested();
                Thread.Sleep(PollInterval);
            }
        }

        public void Dispose() => budget.Return(this);
    }
}
