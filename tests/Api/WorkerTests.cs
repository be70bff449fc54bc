using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging.Abstractions;
using Wallflux.Api.Tests.Harness;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Workers;

namespace Wallflux.Api.Tests;

[Collection<OnSharedService>]
public sealed class WorkerTests(SharedService service)
{
    [Fact]
    public async Task An_attempt_that_was_taken_over_can_write_nothing()
    {
        var (_, path, id) = await QueuedWithoutAJobAsync();
        await using var db = OpenDatabase();
        var paused = (await EstimationClaim.TakeAsync(db, TimeProvider.System, id))!;
        var current = (await EstimationClaim.TakeAsync(db, TimeProvider.System, id))!;

        Assert.False(await paused.ReportAsync(new("late", 0.5)));
        await paused.SucceedAsync(Output(1), 1);
        await paused.FailAsync("late", "Too late.");
        await paused.ReleaseAsync();
        await current.SucceedAsync(Output(2), 1);
        await current.SucceedAsync(Output(3), 1);

        var estimation = await service.Api.GetAsync(path);
        Assert.Equal(2, estimation.Number("result.rValue.estimate"));
        Assert.Null(estimation["result"]!["diagnostics"]!["rHat"]);
        Assert.Equal("chain,draw,rValue\n0,0,2\n0,1,\n", await service.Api.GetCsvAsync($"{path}/draws"));
        Assert.Null(await EstimationClaim.TakeAsync(db, TimeProvider.System, id));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_cancel_or_delete_in_another_process_stops_the_method(bool delete)
    {
        var (campaign, path, id) = await QueuedWithoutAJobAsync();
        await using var db = OpenDatabase();
        using var cores = new CoreBudget(1);
        var job = new EstimationJob(db, new([new EndlessMethod()]), cores, TimeProvider.System, NullLogger<EstimationJob>.Instance);
        var run = job.RunAsync(id, TestContext.Current.CancellationToken);
        await Eventually.GetAsync(() => service.Api.GetAsync(path), estimation => estimation.Text("stage") == "waiting");

        await (delete ? service.Api.SendAsync("DELETE", campaign) : service.Api.PostAsync($"{path}/cancel", ""));

        await run.WaitAsync(Eventually.Patience, TestContext.Current.CancellationToken);
        Assert.Equal(delete ? null : "Cancelled", await Sql.RunAsync(service.Database, $"SELECT state FROM estimations WHERE id = '{id}'"));
    }

    [Fact]
    public async Task A_lone_job_gets_every_core_and_several_share_them()
    {
        using var budget = new CoreBudget(8);
        Task<CoreBudget.Lease> Take(int waiting) => budget.TakeAsync(() => Task.FromResult(waiting), TestContext.Current.CancellationToken);

        var lone = await Take(1);
        var next = Take(3);
        Assert.Equal((8, false), (lone.Threads, next.IsCompleted));
        lone.Dispose();

        int[] shares = [(await next).Threads, (await Take(2)).Threads, (await Take(1)).Threads];
        Assert.Equal([2, 3, 3], shares);
    }

    private WallfluxDb OpenDatabase() => new(new DbContextOptionsBuilder<WallfluxDb>().UseNpgsql(service.Database).Options);

    /// <summary>An estimation that the service's own workers know nothing of.</summary>
    private async Task<(string Campaign, string Path, Guid Id)> QueuedWithoutAJobAsync()
    {
        var (campaign, id) = (await service.Api.UploadAsync(), Guid.NewGuid());
        await using var db = OpenDatabase();
        db.Estimations.Add(new()
        {
            Id = id,
            CampaignId = Guid.Parse(campaign.Split('/')[^1]),
            DataVersion = 1,
            Method = "lumped",
            MethodVersion = 1,
            Options = "{}",
            Seed = 1,
            CreatedAt = DateTimeOffset.UtcNow,
        });
        await db.SaveChangesAsync();
        return (campaign, $"{campaign}/estimations/{id}", id);
    }

    private static MethodOutput Output(double rValue) => new(
        new() { RValue = new(rValue, 0, 9), UValue = new(1, 0, 9), Verdict = Verdict.Inconclusive, Diagnostics = new() { RHat = double.NaN }, Details = "" },
        Draws: new(1, [new("rValue", "m2K/W", [rValue, double.NaN])]));

    private sealed class EndlessMethod : IEstimationMethod
    {
        public MethodDescription Description => MethodRegistry.Standard.Find("lumped")!.Description;

        public Type OptionsType => typeof(object);

        public void CheckSuits(Survey survey)
        {
        }

        public MethodOutput Estimate(Survey survey, object options, EstimationContext context)
        {
            while (true)
            {
                context.Report("waiting", 0.5);
                Thread.Sleep(10);
            }
        }
    }
}
