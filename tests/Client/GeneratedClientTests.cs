using System.Text;
using Wallflux.Api.Tests.Harness;
using Wallflux.Domain.Simulation;
using Wallflux.Tests.Support;

namespace Wallflux.Client.Tests;

/// <summary>Uses nothing but the client that NSwag generates from docs/openapi.json.</summary>
public sealed class GeneratedClientTests(TestPostgres postgres)
{
    [Fact]
    public async Task An_upload_leads_to_a_result_with_typed_options_and_typed_errors()
    {
        var stop = TestContext.Current.CancellationToken;
        await using var service = ServiceProcess.On(await postgres.CreateDatabaseAsync());
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new((await service.PrintedAsync(@"http://127\.0\.0\.1:\d+")).Value) };
        http.DefaultRequestHeaders.Authorization = new("Bearer", ServiceProcess.Key);
        var client = new WallfluxClient(http);
        var file = new FileParameter(new MemoryStream(Encoding.UTF8.GetBytes(SampleCampaign.Csv())), "export.csv");

        var campaign = await client.CreateCampaignAsync(file: [file], spec: """{ "name": "North wall" }""", cancellationToken: stop);
        var id = campaign.Id!.Value;
        var request = new EstimationRequest { Method = "lumped", Seed = 7, Options = new LumpedOptions { Masses = 1, Inference = LumpedOptionsInference.Mcmc } };
        var queued = await client.StartEstimationAsync(id: id, body: request, cancellationToken: stop);
        var results = await Eventually.GetAsync(
            () => client.GetResultsAsync(id, cancellationToken: stop), read => read.State is not (ResultsState.Queued or ResultsState.Running));

        Assert.Equal("North wall", campaign.Name);
        Assert.InRange(SampleCampaign.TrueUValue, results.Summary.UValue.Lower!.Value, results.Summary.UValue.Upper!.Value);
        var lumped = results.Estimations.Single(estimation => estimation.Id == queued.Id);
        Assert.Equal(["C1"], lumped.Result.Parameters.Select(parameter => parameter.Name).Where(name => name.StartsWith('C')));
        var draws = await client.GetDrawsAsync(id, queued.Id!.Value, cancellationToken: stop);
        Assert.Equal(draws.Chains * draws.DrawsPerChain, draws.Columns.First().Values.Count);
        Assert.NotEmpty((await client.GetFitAsync(id, queued.Id.Value, cancellationToken: stop)).Channels);
        Assert.Contains(await client.ListMethodsAsync(stop), method => method.Name == "layered");

        await client.DeleteCampaignAsync(id, stop);
        var gone = await Assert.ThrowsAsync<ApiException<Problem>>(() => client.GetCampaignAsync(id, stop));
        Assert.Equal((404, "campaignNotFound"), (gone.StatusCode, gone.Result.Code));
    }
}
