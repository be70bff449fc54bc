using System.Text.Json.Nodes;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Benchmarks;

/// <summary>A record with a known answer: NAME.csv, beside a NAME.json that holds the upload's spec and the truth.</summary>
internal sealed record ValidationCase(string Name, Survey Survey, double RValue, double? InsulationRValue)
{
    public static ValidationCase[] In(string folder) => [.. Directory.GetFiles(folder, "*.json").Order().Select(Read)];

    public ValidationCase FirstHours(double hours) =>
        this with { Survey = Survey with { Record = Survey.Record.Slice(0, Math.Min(Survey.Record.Count, (int)(hours * 3600 / Survey.Record.StepSeconds))) } };

    public double TruthFor(EstimationResult result) => result.Scope == ResultScope.InsulationSystem ? InsulationRValue ?? RValue : RValue;

    public bool IsInside(EstimationResult result) => result.RValue.Lower <= TruthFor(result) && TruthFor(result) <= result.RValue.Upper;

    private static ValidationCase Read(string path)
    {
        var description = JsonNode.Parse(File.ReadAllText(path))!;
        var spec = CampaignSpec.FromStored(description["spec"]!.ToJsonString());
        var record = Importer.Import([new("case.csv", File.ReadAllBytes(Path.ChangeExtension(path, "csv")))], spec.ToImportOptions(), default).Record;
        return new(Path.GetFileNameWithoutExtension(path), spec.ToSurvey(record), (double)description["truth"]!["rValue"]!, (double?)description["truth"]!["insulationRValue"]);
    }
}
