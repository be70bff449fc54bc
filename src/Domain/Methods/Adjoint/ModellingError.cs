using MathNet.Numerics;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods.HeatedSurface;

namespace Wallflux.Domain.Methods.Adjoint;

/// <summary>The misfit that taking a heated patch as one-dimensional stays under in four walls of five: Ha's tables B.1 and B.2.</summary>
internal static class ModellingError
{
    // The tables are for 400 W/m2, which warms the surface by about this much, K.
    private const double PublishedRise = 50;

    private static readonly double[] Hours = [12, 24, 48, 72], Insulated = [8.5e2, 4.2e3, 1.5e4, 2.8e4], SingleLeaf = [1.8e3, 2.9e4, 2.1e5, 4.9e5];

    /// <summary>K2 s; zero for a heated room, whose flow is one-dimensional.</summary>
    public static double Of(HeatedSeries test, FixedLayers wall) =>
        test.Survey.Protocol.Kind == ProtocolKind.HeatedPatch ? Published(wall.Structure.Type, test.HeatedHours) * Math.Pow(test.Range / PublishedRise, 2) : 0;

    /// <summary>A power law joins the tables' durations, and extends the first.</summary>
    public static double Published(WallType type, double hours)
    {
        var table = type is WallType.InternallyInsulated or WallType.Lightweight ? Insulated : SingleLeaf;
        return Math.Exp(Interpolate.Linear(Hours.Select(value => Math.Log(value)), table.Select(value => Math.Log(value))).Interpolate(Math.Log(hours)));
    }
}
