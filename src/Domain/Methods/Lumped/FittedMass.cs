using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>The heat that a wall stored during a record, for methods that have no thermal mass of their own.</summary>
internal static class FittedMass
{
    /// <summary>
    /// From the record's start to its end, by the more probable circuit fitted to the interior flux. One mass alone sees only the depth
    /// that a day reaches, and a second one that the record does not ask for would store heat by its prior alone.
    /// </summary>
    /// <returns>J/m2, positive where the wall warmed; null where no mass can be fitted.</returns>
    public static double? StoredHeatChange(WallRecord record, Boundaries boundaries, EstimationContext context)
    {
        try
        {
            var options = new LumpedOptions { Fluxes = FittedFluxes.Interior };
            var fits = LumpedFit.SearchEach(LumpedMethod.Prepare(record, boundaries, options), options, context);
            if (fits.MaxBy(each => each.Best.LogEvidence) is not { } fit)
                return null;
            var lanes = fit.March();
            return fit.Circuit.C1 * (lanes.InnerMass[^1][0] - lanes.InnerMass[0][0]) + fit.Circuit.C2 * (lanes.OuterMass[^1][0] - lanes.OuterMass[0][0]);
        }
        catch (UnusableDataException)
        {
            return null;
        }
    }
}
