using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using Wallflux.Api.Tests.Harness;
using Wallflux.Tests.Support;

namespace Wallflux.Api.Tests;

/// <summary>The solid brick wall of Gori, Marincioni, Biddulph and Elwell (2017), from upload to stored posterior.</summary>
public sealed class PublishedWallTests(TestPostgres postgres)
{
    private const string Spec = """
        { "estimate": false, "sensors": { "plateResistance": 0.00625 },
          "channels": { "interiorHeatFlux": { "column": "Q_in" }, "exteriorHeatFlux": { "column": "Q_out" },
                        "interiorSurfaceTemperature": { "column": "T_int" }, "exteriorSurfaceTemperature": { "column": "T_ext" } } }
        """;

    private static readonly (string Name, double Value)[]
        AverageInTable1 = [("rValue", 0.372), ("uValue", 1.868)],
        OneMassInTable1 = [("R1", 0.068), ("R2", 0.354), ("C1", 224_900), ("T1", 16.31), ("uValue", 1.708)],
        TwoMassesInTable1 = [("R1", 0.076), ("R2", 0.272), ("R3", 0.078), ("C1", 212_900), ("C2", 113_100), ("T1", 16.11), ("T2", 15.27), ("uValue", 1.713)],
        DeviationsFromStan = [("R1", 0.00057), ("R2", 0.00115), ("R3", 0.00068), ("C1", 1720), ("C2", 950), ("T1", 0.018), ("T2", 0.024)];

    [Fact]
    public async Task The_published_figures_come_back_and_outlast_a_restart()
    {
        var file = await File.ReadAllTextAsync(SharedFiles.PathOf("real/ucl-owall/DataOWall.csv"), TestContext.Current.CancellationToken);
        var database = await postgres.CreateDatabaseAsync();
        var mcmc = Lumped("\"masses\": 2, \"fluxes\": \"both\", \"inference\": \"mcmc\"");
        string campaign, posterior, draws, results;
        await using (var service = ServiceProcess.On(database, "--Wallflux:Workers:Cores=2"))
        {
            var api = await service.ConnectAsync();
            campaign = await api.UploadAsync(file, Spec);
            await MatchTable1Async(api, campaign, """{ "method": "iso-average" }""", AverageInTable1);
            await MatchTable1Async(api, campaign, Lumped("\"masses\": 1, \"fluxes\": \"interior\", \"inference\": \"map\""), OneMassInTable1);
            await MatchTable1Async(api, campaign, Lumped("\"masses\": 2, \"fluxes\": \"both\", \"inference\": \"map\""), TwoMassesInTable1);
            posterior = await MatchTable1Async(api, campaign, mcmc, TwoMassesInTable1);
            draws = await api.GetCsvAsync($"{posterior}/draws");
            Assert.All(DeviationsFromStan, stan => Assert.InRange(Column(draws, stan.Name).StandardDeviation() / stan.Value, 0.9, 1.1));

            var (_, compared) = await api.EstimateAsync(campaign, Lumped("\"fluxes\": \"both\", \"inference\": \"map\""));
            Assert.True(compared.Number("details.logOdds") > 10_000);
            results = (await api.GetAsync($"{campaign}/results")).ToJsonString();
        }

        await using var restarted = ServiceProcess.On(database, "--Wallflux:Workers:Cores=1");
        var again = await restarted.ConnectAsync();
        Assert.Equal(results, (await again.GetAsync($"{campaign}/results")).ToJsonString());
        Assert.Equal(draws, await again.GetCsvAsync($"{posterior}/draws"));
        Assert.Equal(draws, await again.GetCsvAsync($"{(await again.EstimateAsync(campaign, mcmc)).Path}/draws"));
    }

    private static string Lumped(string options) => $$"""{ "method": "lumped", "seed": 1, "options": { "noise": "published", {{options}} } }""";

    private static async Task<string> MatchTable1Async(ApiClient api, string campaign, string request, (string Name, double Value)[] table)
    {
        var (path, result) = await api.EstimateAsync(campaign, request);
        JsonNode Find(string name) => result[name] ?? result.Items("parameters").Single(parameter => parameter.Text("name") == name);
        Assert.All(table, published => Assert.InRange(Find(published.Name).Number("estimate") / published.Value, 0.99, 1.01));
        return path;
    }

    private static IEnumerable<double> Column(string csv, string heading)
    {
        var rows = csv.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        return rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], heading)], CultureInfo.InvariantCulture));
    }
}
