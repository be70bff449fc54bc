using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Wallflux.Domain.Methods.Arx;

public enum ArxModel
{
    A,
    B,
    C,
}

public sealed record ArxOptions
{
    [Description("What drives the inner flux beside the inner temperature: nothing (A), the temperature behind the insulation (B) or the outer one (C). Unset: A for a heated room, C for a passive record.")]
    public ArxModel? Model { get; init; }

    [Description("The number of terms for the flux and for each temperature. Unset: 25 for a heated room and 12 for a passive record, or as many as the record supports.")]
    [Range(1, 60)]
    public int? Order { get; init; }
}
