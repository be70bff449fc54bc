using Wallflux.Api.Auth;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Estimations;
using Wallflux.Api.Json;
using Wallflux.Api.OpenApi;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Simulation;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Simulations;

/// <summary>A simulated record with its spec, which POST /v1/campaigns takes as it is. The layers stand under truth alone, so that estimates are blind.</summary>
/// <param name="Samples">Equally long arrays: time, and one for each role.</param>
internal sealed record SimulationDocument(
    string Name,
    bool Simulated,
    IReadOnlyDictionary<ChannelRole, ChannelSpec> Channels,
    ProtocolSpec Protocol,
    WallSpec Wall,
    SensorsSpec Sensors,
    TruthSpec Truth,
    IReadOnlyDictionary<string, object> Samples);

internal static class SimulationRoutes
{
    private const string Mark = " (simulated)";

    public static void MapSimulations(this IEndpointRouteBuilder v1) =>
        v1.MapPost("/simulations", SimulateAsync).WithTags("Simulations").WithMetadata(RequestBodyKind.Simulation, new StoresNothing())
            .Produces<SimulationDocument>(200, "application/json", OutputCsv.MediaType).Describe(
                "simulate", "Simulate a test", "Returns a record that can be uploaded as it is, and stores nothing. With `Accept: text/csv`: the samples alone.", 400, 413, 415, 422);

    private static async Task<IResult> SimulateAsync(HttpRequest http, CancellationToken cancellation)
    {
        var request = StrictJson.Bind<SimulationRequest>(await JsonInput.ReadBodyAsync(http, cancellation), "");
        var scenario = SimulationValidator.Accept(request);
        var result = new Simulator(scenario).Run();
        var record = result.Record;

        // Adding zero turns a rounded -0 into 0.
        var csv = new CsvTable(
            "time",
            OutputCsv.Stamps(record.Start, record.StepSeconds),
            [.. record.Roles.Select(role => (role.Key(), record[role].ToArray().Select(value => Math.Round(value, 4) + 0.0).ToArray()))]);
        var samples = new Dictionary<string, object> { ["time"] = Enumerable.Range(0, record.Count).Select(csv.Key) };
        foreach (var (heading, values) in csv.Columns)
            samples[heading] = values;
        return OutputCsv.Negotiate(http.HttpContext, Document(request.ToSpec(), scenario, result, samples), csv, "simulated.csv");
    }

    private static SimulationDocument Document(CampaignSpec spec, Scenario scenario, SimulatedRecord result, Dictionary<string, object> samples) => new(
        StoredText.Clean(spec.Name ?? "Wall", CampaignSpecValidator.LongestName - Mark.Length) + Mark,
        Simulated: true,
        result.Record.Roles.ToDictionary(role => role, role => new ChannelSpec { Column = role.Key() }),
        spec.Protocol with { HeatingStart = scenario.Protocol.HeatingStart?.ToString("O") },
        spec.Wall with { Layers = [], Thickness = spec.Wall.Thickness ?? ThicknessOf(spec.Wall) },
        spec.Sensors,
        new()
        {
            RValue = result.RValue,
            UValue = result.UValue,
            HeatCapacity = result.HeatCapacity,
            Layers = spec.Wall.Layers,
            Gains = result.Errors.Where(error => error.Value.Gain != 1).ToDictionary(error => error.Key, error => error.Value.Gain),
            Offsets = result.Errors.Where(error => error.Value.Offset != 0).ToDictionary(error => error.Key, error => error.Value.Offset),
        },
        samples);

    // Left out where an upload would refuse it.
    private static double? ThicknessOf(WallSpec wall) =>
        Math.Round(wall.Layers.Sum(layer => layer.Thickness ?? 0), 6) is >= CampaignSpecValidator.ThinnestWall and <= CampaignSpecValidator.ThickestWall and var sum ? sum : null;
}
