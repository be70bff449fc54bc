using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Priors;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>Bayesian estimation of a heated wall through a Gaussian-process meta-model built on an RC network.</summary>
internal sealed class MultiFidelityMethod : EstimationMethod<MultiFidelityOptions>
{
    private const int PapersLayers = 4;

    private static readonly int[] DesignSizes = [160, 256, 384, 512];

    public override MethodDescription Description { get; } = new()
    {
        Name = "multi-fidelity",
        Version = 1,
        Title = "Multi-fidelity Bayesian estimation",
        Summary = "Samples a meta-model that corrects an RC network to the heat equation in one dimension, and under a heated patch to that in three.",
        Source = "Nasser, Perrin, Chakir, Demeyer and Waeytens 2024, Journal of Building Engineering 98",
        Needs = ["Heat flux on the inner face, the outer face or both", "Both surface temperatures", "At least 3 h, and best three days before the heating and one to three with it"],
        Protocols = [ProtocolKind.HeatedPatch, ProtocolKind.HeatedRoom],
        Rank = 20,
        IsLong = true,
    };

    protected override void Check(Survey survey, MultiFidelityOptions options)
    {
        DataNeeds.Channel(survey.Record, ChannelRole.InteriorSurfaceTemperature, "the inner surface's temperature");
        DataNeeds.Channel(survey.Record, ChannelRole.ExteriorSurfaceTemperature, "the outer surface's temperature");
        Experiment.PlatesOf(survey, options);
        HeatingStart.Of(survey);
    }

    protected override MethodOutput Run(Survey survey, MultiFidelityOptions options, EstimationContext context)
    {
        context.Report("smoothing the temperatures", 0);
        var (experiment, random) = (new Experiment(survey, options, context.Cancellation), new RandomStream(context.Seed));
        var sources = new ErrorSources(experiment, random.Fork(0), context.Cancellation);
        var structures = Structures.For(survey.Wall, survey.Sensors);
        var walls = structures.Select((structure, i) =>
        {
            context.Report("finding the best fit", 0.05 + 0.2 * i / structures.Count);
            var wall = BestWall.Find(experiment, Homogeneous(structure), sources, random.Fork(2 + i), context.Parallelism);
            return wall is null ? null : wall with { LogEvidence = wall.LogEvidence + Math.Log(structure.Weight) };
        }).OfType<BestWall>().OrderByDescending(wall => wall.LogEvidence).ToArray();
        if (walls.Length == 0)
            throw new UnusableDataException("noEstimate", "No wall fits this record. Check the channels' roles and units, and the plate's direction.");

        var posterior = new MetaPosterior(walls[0], DesignSizes, options.Draws, random.Fork(1), context);
        context.Report("checking the fit", 0.98);
        return new MultiFidelityReport(walls, posterior, context).ToOutput();
    }

    // The paper's layers are homogeneous. A wall with fewer keeps its slices, which give the RC network enough masses.
    private static Structure Homogeneous(Structure structure) => structure.Leaves.Count < PapersLayers && structure.ReportsParts
        ? structure
        : structure with { Leaves = [.. structure.Leaves.Select(leaf => leaf with { Parts = [new("", 1, Departs: false)] })] };
}
