using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>The heat that a wall stored during a record, for methods that have no thermal mass of their own.</summary>
internal static class FittedMass
{
    /// <summary>From the record's start to its end, by one mass fitted to the interior flux.</summary>
    /// <returns>J/m2, positive where the wall warmed; null where no mass can be fitted.</returns>
    public static double? StoredHeatChange(WallRecord record, Boundaries boundaries, EstimationContext context)
    {
        try
        {
            var options = new LumpedOptions { Fluxes = LumpedFluxes.Interior };
            if (LumpedFit.Search(LumpedMethod.Prepare(record, boundaries, options), masses: 1, options, context) is not { Best.Converged: true } fit)
                return null;
            var temperatures = fit.March().InnerMass;
            return fit.Circuit.C1 * (temperatures[^1][0] - temperatures[0][0]);
        }
        catch (UnusableDataException)
        {
            return null;
        }
    }
}
