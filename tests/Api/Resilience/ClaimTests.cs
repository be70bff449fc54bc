using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Wallflux.Api.Tests.Harness;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Tests.Support;
using Wallflux.Workers;
using Wallflux.Workers.Telemetry;

namespace Wallflux.Api.Tests.Resilience;

/// <summary>Plays the worker by hand, beside an API that runs no jobs.</summary>
public sealed class ClaimTests(TestPostgres postgres) : IAsyncLifetime
{
    private string database = "";
    private Deployment site = null!;
    private ApiClient api = null!;
    private string campaign = "";

    public async ValueTask InitializeAsync()
    {
        database = await postgres.CreateDatabaseAsync();
        site = new(database);
        api = await site.ConnectAsync();
        campaign = await api.UploadAsync();
    }

    public ValueTask DisposeAsync() => site.DisposeAsync();

    [Fact]
    public async Task An_attempt_that_was_taken_over_can_write_nothing()
    {
        var path = await api.StartAsync(campaign, Deployment.Average);
        await using var db = OpenDatabase();
        var paused = (await EstimationClaim.TakeNextAsync(db, TimeProvider.System, isLong: false))!;
        await paused.ReleaseAsync();
        var current = (await EstimationClaim.TakeNextAsync(db, TimeProvider.System, isLong: false))!;

        Assert.False(await paused.ReportAsync(new("late", 0.5)));
        await paused.SucceedAsync(Output(1), 1);
        await paused.FailAsync("late", "Too late.");
        await paused.ReleaseAsync();
        await current.SucceedAsync(Output(2), 1);
        await current.SucceedAsync(Output(3), 1);

        var estimation = await api.GetAsync(path);
        Assert.Equal(2, estimation.Number("result.rValue.estimate"));
        Assert.Null(estimation["result"]!["diagnostics"]!["rHat"]);
        Assert.Equal("chain,draw,rValue\n0,0,2\n0,1,\n", await api.GetCsvAsync($"{path}/draws"));
        Assert.Null(await EstimationClaim.TakeNextAsync(db, TimeProvider.System, isLong: false));
    }

    [Fact]
    public async Task The_time_limit_a_cancel_and_a_delete_each_stop_an_endless_method()
    {
        var tooLong = await RunEndlessAsync(TimeSpan.FromSeconds(0.1), _ => Task.CompletedTask);
        Assert.Equal("Failed timeLimit", await site.ReadAsync(tooLong, "state || ' ' || error_code"));

        var cancelled = await RunEndlessAsync(TimeSpan.MaxValue, path => api.PostAsync($"{path}/cancel", ""));
        Assert.Equal("Cancelled", await site.ReadAsync(cancelled, "state"));

        var deleted = await RunEndlessAsync(TimeSpan.MaxValue, _ => api.SendAsync("DELETE", campaign));
        Assert.Null(await site.ReadAsync(deleted, "state"));
    }

    private async Task<string> RunEndlessAsync(TimeSpan limit, Func<string, Task> interrupt)
    {
        var path = await api.StartAsync(campaign, """{ "method": "lumped" }""");
        await using var db = OpenDatabase();
        await using var services = new ServiceCollection()
            .AddMetrics().AddLogging().AddSingleton(TimeProvider.System).AddScoped(_ => OpenDatabase()).AddSingleton<EstimationTelemetry>().BuildServiceProvider();
        var job = new EstimationJob(
            db, new([new EndlessMethod()]), new(1, TimeProvider.System), new(1, TimeSpan.MaxValue, limit), TimeProvider.System,
            services.GetRequiredService<EstimationTelemetry>(), NullLogger<EstimationJob>.Instance);
        var run = job.RunAsync(isLong: false, TestContext.Current.CancellationToken);
        await site.UntilAsync(path, "progress > 0 OR state = 'Failed'");
        await interrupt(path);
        await run.WaitAsync(Eventually.Patience, TestContext.Current.CancellationToken);
        return path;
    }

    private WallfluxDb OpenDatabase() => new(new DbContextOptionsBuilder<WallfluxDb>().UseNpgsql(database).Options);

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
