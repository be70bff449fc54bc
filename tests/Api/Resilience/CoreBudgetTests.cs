using Wallflux.Workers;

namespace Wallflux.Api.Tests.Resilience;

public sealed class CoreBudgetTests
{
    private readonly ManualClock clock = new();

    [Fact]
    public async Task A_lone_job_gets_every_core_and_several_share_them()
    {
        var budget = new CoreBudget(8, clock);
        var lone = await Take(budget, isLong: false);
        var next = Take(budget, isLong: false, 3);
        Assert.Equal((8, false), (lone.Threads, next.IsCompleted));
        lone.Dispose();

        int[] shares = [(await next).Threads, (await Take(budget, isLong: false, 2)).Threads, (await Take(budget, isLong: true)).Threads];
        Assert.Equal([2, 3, 3], shares);
    }

    [Fact]
    public async Task A_long_job_lends_its_cores_to_short_ones_but_not_for_ever()
    {
        var budget = new CoreBudget(2, clock);
        using var slow = await Take(budget, isLong: true);
        var quick = await Take(budget, isLong: false, 2);
        Assert.Equal((2, true, 1), (slow.Threads, slow.IsPaused, quick.Threads));

        clock.Advance(CoreBudget.Slice);
        var next = Take(budget, isLong: false);
        quick.Dispose();
        Assert.Equal((false, false), (slow.IsPaused, next.IsCompleted));

        clock.Advance(CoreBudget.Slice);
        using (await next)
            Assert.True(slow.IsPaused);
        Assert.False(slow.IsPaused);
    }

    private static Task<CoreBudget.Lease> Take(CoreBudget budget, bool isLong, int waiting = 1) =>
        budget.TakeAsync(isLong, waiting, TestContext.Current.CancellationToken);

    private sealed class ManualClock : TimeProvider
    {
        private long ticks;

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Interlocked.Read(ref ticks);

        public void Advance(TimeSpan time) => Interlocked.Add(ref ticks, time.Ticks);
    }
}
