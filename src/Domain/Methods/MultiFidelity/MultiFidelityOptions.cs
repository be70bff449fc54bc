using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.MultiFidelity;

public enum InitialProfile
{
    Stationary,
    Polynomial,
}

internal enum Fidelity
{
    Network,
    OneDimensional,
    ThreeDimensional,
}

public sealed record MultiFidelityOptions : IValidatableObject
{
    private const string LevelsRule = """levels must be ["rc","1d"] or ["rc","1d","3d"].""";

    internal static string[] LevelNames { get; } = ["rc", "1d", "3d"];

    [Description("""The models, coarsest first: ["rc","1d"], or ["rc","1d","3d"] to include a patch's sideways flow. Unset: three for a patch, else two.""")]
    [MaxLength(3)]
    public IReadOnlyList<string>? Levels { get; init; }

    [Description("The heat-flux plates to fit. Unset: those that were logged.")]
    public FittedFluxes? Fluxes { get; init; }

    [Description("The temperature inside the wall when the record begins: the steady state, or the polynomials that match the first fluxes.")]
    public InitialProfile InitialProfile { get; init; }

    [Description("Posterior draws kept, all chains together. Rounded up to a multiple of the 16 chains.")]
    [Range(100, 100_000)]
    public int Draws { get; init; } = 2000;

    private bool LevelsAreKnown => Levels is null || (Levels.Count is 2 or 3 && Levels.SequenceEqual(LevelNames.Take(Levels.Count)));

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => LevelsAreKnown ? [] : [new(LevelsRule, [nameof(Levels)])];

    internal Fidelity Finest(Protocol protocol)
    {
        var isPatch = protocol.Kind == ProtocolKind.HeatedPatch;
        if (!LevelsAreKnown)
            throw new UnusableDataException("unknownLevels", LevelsRule);

        // Without a patch the flow has no sideways part, and the third level is the second.
        return isPatch && Levels?.Count != 2 ? Fidelity.ThreeDimensional : Fidelity.OneDimensional;
    }
}
