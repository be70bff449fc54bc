using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Wallflux.Domain.Methods.QuadrupoleBayes;

public sealed record QuadrupoleBayesOptions
{
    [Description("Posterior draws to keep, all chains together.")]
    [Range(400, 20_000)]
    public int Draws { get; init; } = 2000;

    [Description("Whether to estimate after each hour of heating too, each time starting from the hour before.")]
    public bool Hourly { get; init; } = true;
}
