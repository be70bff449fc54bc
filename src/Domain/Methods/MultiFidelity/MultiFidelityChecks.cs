using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.MultiFidelity;

/// <summary>The reasons, beyond the chains' mixing, not to trust a run.</summary>
internal static class MultiFidelityChecks
{
    // The inner plate's, as a share of the root mean square flux. The outer plate is allowed twice as much.
    private const double MostResidual = 0.08;
    private const double MostPriorScore = 4, LagsToSettle = 3;

    public static IEnumerable<Warning> Failures(BestWall wall, MetaPosterior posterior)
    {
        var experiment = wall.Solver.Experiment;
        if (experiment is { Finest: Fidelity.OneDimensional, Survey.Protocol.Kind: ProtocolKind.HeatedPatch })
        {
            yield return new(
                "lateralFlowIgnored",
                """Two levels ignore the heat that spreads sideways from the patch, so R may be far off and its interval too narrow. Use levels ["rc","1d","3d"].""");
        }

        if (!posterior.IsAccurate)
            yield return new("metaModelInaccurate", "The meta-model's error is still above the measurement noise. Describe the wall's layers, or use the layered method.");
        if (Enumerable.Range(0, wall.Solver.Dimension).Any(i => Math.Abs(posterior.Draws.Average(draw => draw[i])) > MostPriorScore))
            yield return new("atPriorBound", "The record needs a layer unlike any expected in this kind of wall. Check the channels' units, the patch's size and the wall's description.");
        foreach (var (p, plate) in experiment.Plates.Index())
        {
            var (additive, relative) = wall.Errors.ResidualSizes(p);
            var flux = Math.Sqrt(experiment.Measured.Skip(p * experiment.Blocks.Length).Take(experiment.Blocks.Length).Average(value => value * value));
            var share = double.Hypot(additive / flux, relative);
            if (share > (plate == ChannelRole.InteriorHeatFlux ? 1 : 2) * MostResidual)
                yield return new("poorFit", $"The residual error of {plate.Key()} is {share * 100:0} % of the flux. Check that plate's direction, contact and shielding, and the wall's type.");
        }
    }

    /// <summary>Whether the heating ended before the flux through the wall could settle.</summary>
    public static bool EndedEarly(Experiment experiment, Layer[] layers)
    {
        // The time lag of a layered wall: the first moment of its transmittance.
        var (total, inside, lag) = (layers.Sum(layer => layer.Resistance), 0.0, 0.0);
        foreach (var (resistance, capacity, _) in layers)
        {
            var middle = inside + resistance / 2;
            (lag, inside) = (lag + capacity * (middle * (total - middle) - resistance * resistance / 12) / total, inside + resistance);
        }

        return (experiment.Record.Count - experiment.Heated) * experiment.Record.StepSeconds < LagsToSettle * lag;
    }
}
