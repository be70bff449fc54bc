using Wallflux.Domain.Campaigns;
using static Wallflux.Domain.Methods.Priors.LogRange;

namespace Wallflux.Domain.Methods.Priors;

/// <summary>
/// The build-ups that each wall type stands for. Ranges hold 95 % of the weight and span the materials of the usual design tables.
/// Every structure has five layers, so that draws from several can share one table.
/// </summary>
internal static class Structures
{
    // Plaster, plasterboard or boarding; at the dense end it also stands in for a bare face.
    private static readonly Leaf Lining = new("inner finish", Between(0.007, 0.035), Between(0.14, 1.2), Between(0.55e6, 1.9e6)) { Correlation = 0.4 };

    // Render, tile or the weathered skin of the masonry.
    private static readonly Leaf Skin = new("outer finish", Between(0.004, 0.04), Between(0.2, 2), Between(0.6e6, 2.1e6)) { Correlation = 0.4 };

    // Brick, stone, concrete, cob and rammed earth.
    private static readonly Leaf DenseMasonry = new("masonry", Between(0.11, 0.85), Between(0.38, 2.6), Between(1.0e6, 2.4e6)) { Correlation = 0.5 };

    // Aerated concrete, hollow clay or concrete block, hemp-lime and solid timber. Factory units are more even than old masonry.
    private static readonly Leaf LightMasonry = new("block", Between(0.15, 0.55), Between(0.08, 0.7), Between(0.4e6, 1.6e6)) { Correlation = 0.2, Unevenness = 0.12 };

    // Under insulation, the load-bearing leaf is thinner than a wall that stands alone.
    private static readonly Leaf DenseLeaf = DenseMasonry with { Thickness = Between(0.1, 0.5), Capacity = Between(0.8e6, 2.6e6), Correlation = 0.3 };

    private static readonly Leaf LightLeaf = LightMasonry with { Thickness = Between(0.1, 0.4), Capacity = Between(0.45e6, 2e6), Correlation = 0 };

    // From foams and mineral wool to wood fibre and calcium silicate.
    private static readonly Leaf Insulation = new("insulation", Between(0.025, 0.3), Between(0.019, 0.065), Between(1.5e4, 2.6e5));

    private static readonly Leaf InnerLeaf = new("inner leaf", Between(0.075, 0.2), Between(0.13, 2), Between(0.55e6, 2.2e6)) { Correlation = 0.6 };

    private static readonly Leaf OuterLeaf = new("outer leaf", Between(0.07, 0.16), Between(0.45, 1.8), Between(1.1e6, 2.2e6)) { Correlation = 0.5 };

    // The conductivity of an air space is the equivalent one, with radiation and convection.
    private static readonly Leaf AirCavity = new("air cavity", Between(0.035, 0.1), Between(0.13, 0.65), Between(1e3, 3e4));

    private static readonly Leaf FilledCavity = new("cavity fill", Between(0.04, 0.2), Between(0.021, 0.085), Between(1.2e4, 1.5e5));

    // Insulation averaged with its studs or rafters; also straw bale and sandwich cores.
    private static readonly Leaf Frame = new("insulated frame", Between(0.04, 0.4), Between(0.021, 0.1), Between(1.6e4, 2.8e5));

    // Sheathing and all outside it, from sheet metal and boards to a brick veneer.
    private static readonly Leaf Cladding = new("cladding", Between(0.004, 0.13), Between(0.07, 1.2), Between(0.35e6, 2e6)) { Correlation = 0.4 };

    private static readonly Leaf Pane = new("pane", Between(0.0015, 0.012), Between(0.15, 2), Between(1e6, 2.6e6));

    // From next to nothing, in single glazing, to the gaps of a triple unit or the core of a door.
    private static readonly Leaf Gap = new("gap", Between(0.001, 0.09), Between(0.015, 0.25), Between(2e3, 6e5));

    public static IReadOnlyList<Structure> All { get; } =
    [
        new("solidMasonry", WallType.SolidMasonry, 1, [Lining, DenseMasonry with { Parts = Part.BothFaces }, Skin]),
        new("singleLeaf", WallType.SingleLeaf, 1, [Lining, LightMasonry with { Parts = Part.BothFaces }, Skin]),
        new("openCavity", WallType.Cavity, 0.4, [Lining, InnerLeaf, AirCavity, OuterLeaf, Skin]),
        new("filledCavity", WallType.Cavity, 0.6, [Lining, InnerLeaf, FilledCavity, OuterLeaf, Skin]),
        new("internallyInsulated", WallType.InternallyInsulated, 0.7, [Lining, Insulation, DenseLeaf with { Parts = Part.OuterFace }, Skin]),
        new("internallyInsulatedBlock", WallType.InternallyInsulated, 0.3, [Lining, Insulation, LightLeaf with { Parts = Part.OuterFace }, Skin]),
        new("externallyInsulated", WallType.ExternallyInsulated, 0.7, [Lining, DenseLeaf with { Parts = Part.InnerFace }, Insulation, Skin]),
        new("externallyInsulatedBlock", WallType.ExternallyInsulated, 0.3, [Lining, LightLeaf with { Parts = Part.InnerFace }, Insulation, Skin]),
        new("framed", WallType.Lightweight, 0.8, [Lining, Frame with { Parts = Part.InnerFace }, Cladding with { Parts = Part.OuterFace }]),
        new("glazingOrPanel", WallType.Lightweight, 0.2, [Pane with { Name = "inner pane" }, Gap with { Parts = Part.BothFaces }, Pane with { Name = "outer pane" }]),
    ];

    public static IReadOnlyList<Structure> For(WallDescription wall, Sensors sensors) => wall.Layers.Count > 0
        ? [DescribedStructure.Of(wall, sensors)]
        : [.. All.Where(structure => wall.Type == WallType.Unknown || structure.Type == wall.Type)];
}
