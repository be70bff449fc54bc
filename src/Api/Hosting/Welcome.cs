using Wallflux.Api.Auth;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Api.Estimations;
using Wallflux.Domain.Results;
using Wallflux.Domain.Simulation;
using Wallflux.Infrastructure.EmbeddedPostgres;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Hosting;

/// <summary>What the console shows once the service listens.</summary>
internal static class Welcome
{
    public static async Task PrintAsync(WebApplication app, Settings settings, PrivatePostgres? postgres)
    {
        var url = Reachable(app.Urls.First());
        if (!settings.ServesApi)
        {
            Console.WriteLine($"Wallflux worker is running on {settings.Workers.Cores} cores. Health: {url}/health/ready");
            return;
        }

        // A key is generated only now, so that a start that fails cannot store one that nobody has seen.
        await using var scope = app.Services.CreateAsyncScope();
        var generated = settings.BootstrapKey is null ? await scope.ServiceProvider.GetRequiredService<FirstTenant>().GenerateKeyIfNoneAsync() : null;
        var (keyLine, keyInShell) =
            generated is not null ? ($"{generated}   (shown only this once: keep it)", generated)
            : settings.BootstrapKey is not null ? ("the value of Wallflux__Auth__BootstrapKey", "$Wallflux__Auth__BootstrapKey")
            : ("as before; only its hash is stored. To replace it, start with Wallflux__Auth__BootstrapKey set to 32 or more characters.", "$KEY");
        string Curl(string path) => $"curl -H \"Authorization: Bearer {keyInShell}\" {url}{path}";

        Console.WriteLine($"""
            Wallflux is listening on {string.Join(" and ", app.Urls)}
              Pages:     {url}/   (sign in with the API key)
              API key:   {keyLine}
              Database:  {(postgres is null ? "as set by ConnectionStrings__Wallflux" : $"private PostgreSQL in {settings.DataDirectory}")}
              Reference: {url}/swagger
              Try:       {Curl("/v1/campaigns")}
            """);
        if (postgres is not null && settings.RunsJobs && (postgres.IsNew || generated is not null))
            await RunSampleAsync(scope.ServiceProvider, Curl, app.Lifetime.ApplicationStopping);
    }

    private static async Task RunSampleAsync(IServiceProvider services, Func<string, string> curl, CancellationToken stopping)
    {
        try
        {
            var campaign = await services.GetRequiredService<CampaignCreator>().CreateAsync(FirstTenant.Id, CampaignUpload.Sample(), stopping);
            var estimations = services.GetRequiredService<EstimationCatalog>();
            CampaignResults results;
            while ((results = await estimations.ResultsAsync(FirstTenant.Id, campaign.Id, stopping)).State is ResultsState.Queued or ResultsState.Running)
                await Task.Delay(EstimationCatalog.PollInterval, stopping);
            Console.WriteLine($"""

                {campaign.Name}
                  {Outcome(results)}
                  The record is simulated, and the wall's true U is {SampleCampaign.TrueUValue:0.000} W/m2K.
                  Results:   {curl($"/v1/campaigns/{campaign.Id}/results")}
                """);
        }
        catch (Exception exception) when (exception is OperationCanceledException or ProblemException || exception.IsDatabaseOutage())
        {
            Console.WriteLine($"The sample campaign did not finish. {exception.Message}");
        }
    }

    private static string Outcome(CampaignResults results) => results.Summary?.Read() is EstimationResult { UValue: var u } result
        ? $"U = {u.Estimate:0.000} W/m2K, 95 % interval {u.Lower:0.000} to {u.Upper:0.000} ({results.SummaryMethod}, {WallfluxJson.Write(result.Verdict).Trim('"')})"
        : $"No estimate. {results.Estimations.Select(estimation => estimation.Error?.Detail).FirstOrDefault()}";

    /// <summary>A wildcard address cannot be called as it stands.</summary>
    private static string Reachable(string url) =>
        url.Replace("://[::]:", "://127.0.0.1:", StringComparison.Ordinal).Replace("://0.0.0.0:", "://127.0.0.1:", StringComparison.Ordinal);
}
