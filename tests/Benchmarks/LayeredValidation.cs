using System.Globalization;
using System.Text.Json.Nodes;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Tests.Support;

namespace Wallflux.Benchmarks;

internal static class LayeredValidation
{
    public static void Calibrate(string[] args)
    {
        var walls = args is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : 200;
        var ranks = Enumerable.Range(1, walls).Select(seed => Calibration.Rank(seed, hours: 48)).ToArray();
        Console.WriteLine($"Ranks of the true R, by tenths: {string.Join(' ', Calibration.Histogram(ranks, 10))}");
        Console.WriteLine($"Uniform: p = {Calibration.UniformityP(ranks, 10):0.000}. Inside the 95 % interval: {ranks.Count(rank => rank is >= 0.025 and <= 0.975)} of {walls}");
    }

    /// <summary>Each case is NAME.csv beside NAME.json, which holds the upload's spec and the truth.</summary>
    public static void SensorErrors(string[] args)
    {
        var (random, sensors, cases) = (new RandomStream(1), Sensors.Typical, Directory.GetFiles(args[0], "*.json").Order().ToArray());
        var inside = cases.Count(path =>
        {
            var description = JsonNode.Parse(File.ReadAllText(path))!;
            var whole = Importer.Import([new("case.csv", File.ReadAllBytes(Path.ChangeExtension(path, "csv")))], new(), default).Record;
            var errors = whole.Roles.ToDictionary(role => role, _ => random.Normal());
            var record = whole.Slice(0, Math.Min(whole.Count, (int)(72 * 3600 / whole.StepSeconds))).Changed((role, _, value) =>
                role.IsTemperature() ? value + sensors.TemperatureOffsetUncertainty * errors[role] : value * (1 + sensors.FluxGainUncertainty * errors[role]));
            var survey = CampaignSpec.FromStored(description["spec"]!.ToJsonString()).ToSurvey(record) with { Sensors = sensors };
            var (rValue, truth) = (SimulatedWalls.RunLayered(survey).Result.RValue, (double)description["truth"]!["rValue"]!);
            return rValue.Lower <= truth && truth <= rValue.Upper;
        });
        Console.WriteLine($"The full interval holds the truth in {inside} of {cases.Length} cases.");
    }
}
