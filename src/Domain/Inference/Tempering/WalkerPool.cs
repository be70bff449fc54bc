namespace Wallflux.Domain.Inference.Tempering;

/// <summary>One walker, with its own likelihood and buffers, for each thread that a run may use.</summary>
internal sealed class WalkerPool
{
    private readonly LaneWalker[] walkers;
    private readonly ParallelOptions parallelism;

    public WalkerPool(Func<ILaneLikelihood> createLikelihood, ParallelOptions parallelism)
    {
        this.parallelism = parallelism;
        var threads = parallelism.MaxDegreeOfParallelism > 0 ? parallelism.MaxDegreeOfParallelism : Environment.ProcessorCount;
        walkers = [.. Enumerable.Range(0, Math.Min(threads, 32)).Select(_ => new LaneWalker(createLikelihood()))];
    }

    public int Dimension => walkers[0].Likelihood.Dimension;

    public int CurvedDimension => walkers[0].Likelihood.CurvedDimension;

    public CancellationToken Cancellation => parallelism.CancellationToken;

    /// <summary>Runs <paramref name="work"/> once for each index below <paramref name="count"/>, in no set order.</summary>
    public void ForEach(int count, Action<LaneWalker, int> work)
    {
        var taken = -1;
        Parallel.For(0, Math.Min(walkers.Length, count), parallelism, thread =>
        {
            for (int index; (index = Interlocked.Increment(ref taken)) < count;)
            {
                Cancellation.ThrowIfCancellationRequested();
                work(walkers[thread], index);
            }
        });
    }
}
