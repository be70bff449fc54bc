namespace Wallflux.Domain.Methods.Priors;

/// <summary>One kind of build-up, inside first.</summary>
/// <param name="Weight">Its prior share, relative to the others on offer.</param>
internal sealed record Structure(string Name, Campaigns.WallType Type, double Weight, IReadOnlyList<Leaf> Leaves)
{
    /// <summary>Whether each part of a leaf is reported as a layer, or only their sum.</summary>
    public bool ReportsParts { get; init; } = true;
}

/// <summary>What is believed of one material's layer before the test. SI units; the capacity is volumetric.</summary>
internal sealed record Leaf(string Name, LogRange Thickness, LogRange Conductivity, LogRange Capacity)
{
    /// <summary>Between the logs of conductivity and capacity: a denser material has more of both.</summary>
    public double Correlation { get; init; }

    /// <summary>The standard deviation of the log of a face's resistance, or capacity, over its core's.</summary>
    public double Unevenness { get; init; } = 0.25;

    /// <summary>Slices of the leaf, inside first.</summary>
    public IReadOnlyList<Part> Parts { get; init; } = [new("", 1, Departs: false)];
}

/// <param name="Share">Of the leaf's thickness.</param>
/// <param name="Departs">Whether the slice may differ from the leaf's core, as damp, weathered or patched masonry does.</param>
internal sealed record Part(string Name, double Share, bool Departs)
{
    private const double Face = 0.25;

    public static Part[] BothFaces { get; } = [new("inner part", Face, true), new("core", 1 - 2 * Face, false), new("outer part", Face, true)];

    public static Part[] InnerFace { get; } = [new("inner part", Face, true), new("core", 1 - Face, false)];

    public static Part[] OuterFace { get; } = [new("core", 1 - Face, false), new("outer part", Face, true)];
}
