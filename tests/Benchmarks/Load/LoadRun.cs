using System.Diagnostics;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Benchmarks.Load;

/// <summary>Sends campaigns through a real API and two workers on loopback, and kills one worker in mid-job.</summary>
internal sealed class LoadRun(string database, int campaigns)
{
    private const int Tenants = 5, Clients = 20, MostCampaigns = 5000;
    private const double Megabyte = 1e6, MostGrowth = 1.25;

    private readonly List<(double Done, long Api, long Worker)> memory = [];

    public static void Run(string[] args)
    {
        var campaigns = 500;
        if (args is [var count, ..] && !(int.TryParse(count, out campaigns) && campaigns is >= Clients and <= MostCampaigns))
        {
            Console.Error.WriteLine($"The number of campaigns must be from {Clients} to {MostCampaigns}.");
            Environment.ExitCode = 2;
            return;
        }

        Environment.ExitCode = ScratchDatabase.UseAsync(database => new LoadRun(database, campaigns).RunAsync()).GetAwaiter().GetResult() ? 0 : 1;
    }

    private static bool Check(string claim, bool holds)
    {
        Console.WriteLine($"{(holds ? "pass" : "FAIL")}  {claim}");
        return holds;
    }

    private async Task<bool> RunAsync()
    {
        string[] role = ["--Wallflux:Role=worker", $"--Wallflux:Workers:Cores={Math.Max(1, Environment.ProcessorCount / 2)}"];
        await using var front = ServiceProcess.On(database, "--Wallflux:Role=api");
        await using var survivor = ServiceProcess.On(database, role);
        await using var victim = ServiceProcess.On(database, role);
        var api = await front.ConnectAsync();
        await Task.WhenAll(survivor.ConnectAsync(), victim.ConnectAsync());
        var tenants = await Task.WhenAll(Enumerable.Range(0, Tenants).Select(async _ => (await api.NewTenantAsync()).Api));
        var emptyBytes = await NumberAsync("SELECT pg_database_size(current_database())");

        var traffic = new Traffic(campaigns, TimeSpan.FromSeconds(120 + (3 * campaigns)));
        var clock = Stopwatch.StartNew();
        var clients = Task.WhenAll(Enumerable.Range(0, Clients).Select(client => traffic.SendAsync(tenants[client % Tenants])));
        var (killedAfter, killedAt) = (0, (double?)null);
        while (await Task.WhenAny(clients, Task.Delay(100)) != clients)
        {
            memory.Add(((double)traffic.Finished / campaigns, front.WorkingSetBytes, survivor.WorkingSetBytes));
            if (killedAt is null && traffic.Finished >= campaigns / 3 && await TryKillInMidJobAsync(victim))
                (killedAfter, killedAt) = (traffic.Finished, clock.Elapsed.TotalSeconds);
        }

        await clients;
        var seconds = clock.Elapsed.TotalSeconds;
        var storedBytes = await NumberAsync("SELECT pg_database_size(current_database())") - emptyBytes;
        Console.WriteLine($"{campaigns} simulated campaigns of {ApiClient.Sample.Length / 1000} kB, {Clients} clients, {Tenants} tenants, {Environment.ProcessorCount} cores in all");
        Console.WriteLine($"Throughput   {traffic.Finished / seconds:F2} campaigns/s over {seconds:F0} s; {killedAfter / killedAt:F2} before the kill");
        Console.WriteLine($"Reads        {traffic.DescribeReads()}");
        Console.WriteLine($"Stored       {storedBytes / campaigns:N0} bytes a campaign, with indexes and the queue's tables");
        return await CheckAsync(traffic);
    }

    /// <summary>Freezes the worker first: a heartbeat that then stops shows that it holds a job.</summary>
    private async Task<bool> TryKillInMidJobAsync(ServiceProcess victim)
    {
        await victim.SignalAsync("STOP");
        await Task.Delay(1500);
        var holdsJob = await NumberAsync("SELECT count(*) FROM estimations WHERE state = 'Running' AND heartbeat_at < now() - interval '1.2 s'") > 0;
        await (holdsJob ? victim.KillAsync() : victim.SignalAsync("CONT"));
        return holdsJob;
    }

    private async Task<bool> CheckAsync(Traffic traffic)
    {
        var stored = await NumberAsync("SELECT count(*) FROM campaigns");
        var doubled = await NumberAsync("SELECT count(*) - count(DISTINCT (campaign_id, method)) FROM estimations");
        var unsuccessful = await NumberAsync("SELECT count(*) FROM estimations WHERE state <> 'Succeeded'");
        var takenOver = await NumberAsync("SELECT count(*) FROM estimations WHERE lost_attempts > 0 AND state = 'Succeeded'");
        return Check($"none lost: {traffic.Finished} results read, {unsuccessful} estimations without one", traffic.Finished == campaigns && unsuccessful == 0)
            & Check($"none doubled: {stored} campaigns stored, {doubled} estimations repeated", stored == campaigns && doubled == 0)
            & Check($"the killed worker's jobs finished elsewhere: {takenOver}", takenOver > 0)
            & Check($"no 5xx, nor any other refusal: {traffic.Faults.Count} {traffic.Faults.FirstOrDefault()}", traffic.Faults.IsEmpty)
            & CheckMemory("API", sample => sample.Api)
            & CheckMemory("worker", sample => sample.Worker);
    }

    // The first quarter is left out, as the time of compiling and of the heap finding its size.
    private bool CheckMemory(string process, Func<(double Done, long Api, long Worker), long> bytes)
    {
        double Peak(double from, double to) => memory.Where(sample => sample.Done >= from && sample.Done <= to).Select(bytes).DefaultIfEmpty().Max() / Megabyte;
        var (early, late) = (Peak(0.25, 0.5), Peak(0.75, 1));
        return Check($"flat memory, {process}: a peak of {early:F0} MB in the second quarter and {late:F0} MB in the last", late > 0 && late <= MostGrowth * early);
    }

    private async Task<long> NumberAsync(string sql) => (long)(await Sql.RunAsync(database, sql))!;
}
