using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Wallflux.Domain.Methods.Layered;

public sealed record LayeredOptions
{
    [Description("Posterior draws kept, all chains together. Rounded up to a multiple of the 16 chains.")]
    [Range(100, 100_000)]
    public int Draws { get; init; } = 2000;

    [Description("The heat-flux plates to fit. Unset: those that were logged.")]
    public FittedFluxes? Fluxes { get; init; }

    [Description("The outer face sees neither sun nor sky, as in a laboratory. Matters only where the outside temperature is the air's.")]
    public bool Shaded { get; init; }

    [Description("Also estimate the wall from the first quarter, half and three quarters of the test.")]
    public bool ByDuration { get; init; } = true;
}
