using System.Collections.Concurrent;
using System.Diagnostics;
using Wallflux.Api.Tests.Harness;

namespace Wallflux.Benchmarks.Load;

/// <summary>What the clients do: upload with the default estimations, poll until the results are in, and take the next campaign.</summary>
internal sealed class Traffic(int campaigns, TimeSpan limit)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentQueue<double> readMilliseconds = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private int taken, finished;

    public int Finished => Volatile.Read(ref finished);

    public ConcurrentQueue<string> Faults { get; } = new();

    public async Task SendAsync(ApiClient api)
    {
        while (clock.Elapsed < limit && Interlocked.Increment(ref taken) <= campaigns)
        {
            var upload = await api.TryUploadAsync(ApiClient.Sample, "{}");
            if (Accept(upload, 201) && await HasResultAsync(api, $"{upload.Location}/results"))
                Interlocked.Increment(ref finished);
        }
    }

    public string DescribeReads()
    {
        var sorted = readMilliseconds.Order().ToList();
        double Percentile(double share) => sorted.ElementAtOrDefault((int)Math.Ceiling(share * sorted.Count) - 1);
        return $"{sorted.Count} of results: median {Percentile(0.5):F1} ms, 95th percentile {Percentile(0.95):F1} ms, 99th {Percentile(0.99):F1} ms";
    }

    private async Task<bool> HasResultAsync(ApiClient api, string path)
    {
        while (clock.Elapsed < limit)
        {
            await Task.Delay(PollInterval);
            var started = Stopwatch.GetTimestamp();
            var reply = await api.SendAsync("GET", path);
            readMilliseconds.Enqueue(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            if (Accept(reply, 200) && reply.Json is var results && results.Text("state") is not ("queued" or "running"))
                return results["summary"] is not null;
        }

        return false;
    }

    private bool Accept(Reply reply, int status)
    {
        if (reply.Status != status)
            Faults.Enqueue($"{reply.Status} {reply.Text}");
        return reply.Status == status;
    }
}
