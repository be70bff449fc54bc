using System.Runtime.CompilerServices;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;
using static Wallflux.Domain.Inference.LaneMath;

namespace Wallflux.Domain.Methods.Priors;

/// <summary>
/// Turns normal scores into a structure's layers. A leaf's first two scores set its resistance and capacity, which are all that
/// one-dimensional flow can see; its thickness then follows from them, and takes a third score only where heat flows sideways.
/// </summary>
internal sealed class WallPrior
{
    private readonly LeafLaw[] leaves;
    private readonly bool samplesThickness;
    private readonly double? totalThickness;
    private readonly double thicknessVariance;

    public WallPrior(Structure structure, WallDescription wall, bool samplesThickness)
    {
        (Structure, this.samplesThickness, totalThickness) = (structure, samplesThickness, wall.Thickness);
        leaves = [.. structure.Leaves.Select(leaf => new LeafLaw(leaf))];
        LayerCount = structure.Leaves.Sum(leaf => leaf.Parts.Count);

        // A tape measure at a window reveal.
        thicknessVariance = Math.Pow(Math.Max(wall.ThicknessTolerance ?? 0.003 + 0.012 * wall.Thickness ?? 0, 0.005 * wall.Thickness ?? 0), 2);
    }

    public Structure Structure { get; }

    public int LayerCount { get; }

    /// <returns>The log likelihood of the wall's given thickness; zero where none was given.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes Read(ref ScoreReader scores, Span<LaneLayer> layers)
    {
        var (count, total, variance) = (0, Lanes.Zero, All(thicknessVariance));
        foreach (var leaf in leaves)
        {
            var (first, second, third) = (scores.Next(), scores.Next(), samplesThickness ? scores.Next() : Lanes.Zero);
            var law = leaf.Factor;
            var resistance = Exp(MulAdd(law[0], first, All(leaf.LogResistance)));
            var capacity = Exp(MulAdd(law[4], second, MulAdd(law[3], first, All(leaf.LogCapacity))));
            var thickness = Exp(MulAdd(law[8], third, MulAdd(law[7], second, MulAdd(law[6], first, All(leaf.LogThickness)))));
            total += thickness;
            variance += samplesThickness ? Lanes.Zero : law[8] * law[8] * thickness * thickness;
            foreach (var part in leaf.Parts)
            {
                layers[count++] = part.Departs
                    ? new(
                        part.Share * resistance * Exp(leaf.Unevenness * scores.Next()),
                        part.Share * capacity * Exp(leaf.Unevenness * scores.Next()),
                        part.Share * thickness)
                    : new(part.Share * resistance, part.Share * capacity, part.Share * thickness);
            }
        }

        if (totalThickness is not { } given)
            return Lanes.Zero;
        var (miss, relativeVariance) = (Log(total / given), variance / (total * total));
        return -0.5 * (miss * miss / relativeVariance + Log(Math.Tau * given * given * relativeVariance));
    }

    /// <summary>The joint normal law of a leaf's log resistance, capacity and thickness.</summary>
    private sealed class LeafLaw
    {
        public LeafLaw(Leaf leaf)
        {
            var (e, k, c) = (leaf.Thickness, leaf.Conductivity, leaf.Capacity);
            (LogResistance, LogCapacity, LogThickness, Parts) = (e.Centre - k.Centre, e.Centre + c.Centre, e.Centre, [.. leaf.Parts]);
            Unevenness = leaf.Unevenness;
            var shared = e.Spread * e.Spread;
            Factor = [shared + k.Spread * k.Spread, 0, 0, shared - leaf.Correlation * k.Spread * c.Spread, shared + c.Spread * c.Spread, 0, shared, shared, shared];
            if (!Cholesky.TryFactor(Factor, 3))
                throw new ArgumentException("Each of a leaf's ranges needs some width.", nameof(leaf));
        }

        public double LogResistance { get; }

        public double LogCapacity { get; }

        public double LogThickness { get; }

        public double Unevenness { get; }

        public double[] Factor { get; }

        public Part[] Parts { get; }
    }
}
