using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace Wallflux.Domain.Methods.Quadrupoles;

public enum QuadrupoleModel
{
    [JsonStringEnumMemberName("A")]
    A,

    [JsonStringEnumMemberName("B")]
    B,

    [JsonStringEnumMemberName("C")]
    C,

    [JsonStringEnumMemberName("D")]
    D,

    SemiInfinite,
}

public enum QuadrupoleInputs
{
    PiecewiseLinear,
    PowerFit,
}

public sealed record QuadrupoleOptions
{
    [Description("What lies behind the insulation: a constant temperature (A), a measured one (B), a third layer (C) or an endless one (semiInfinite). D fits the third layer alone. Unset: the best that the channels allow.")]
    public QuadrupoleModel? Model { get; init; }

    [Description("piecewiseLinear follows the logged temperatures, including those before the heating. powerFit is the paper's smooth fit, which starts from rest at the heating.")]
    public QuadrupoleInputs Inputs { get; init; }

    [Description("Minutes left out after the heating starts, while the plate lags the flux.")]
    [Range(0.0, 60.0)]
    public double SkipMinutes { get; init; } = 10;
}
