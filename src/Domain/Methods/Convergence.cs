using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods;

/// <summary>Whether sixteen chains have mixed well enough to be believed.</summary>
internal static class Convergence
{
    // R-hat's chance excess grows with the number of chains, so sixteen need a wider limit than the usual four.
    private const double MostRHat = 1.05, LeastEss = 200;

    public static IEnumerable<Warning> Failures(ChainDiagnostics mixing, int draws)
    {
        if (mixing.RHat > MostRHat + 32.0 / draws || mixing.EssBulk < Math.Min(LeastEss, draws / 4.0))
        {
            yield return new(
                "notConverged",
                $"The chains have not converged: R-hat is {mixing.RHat:0.000} and the effective sample size {mixing.EssBulk:0}. " +
                "Give the wall's type and thickness, or run again with another seed.");
        }
    }
}
