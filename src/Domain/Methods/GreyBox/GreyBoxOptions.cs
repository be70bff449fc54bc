using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Wallflux.Domain.Methods.GreyBox;

public sealed record GreyBoxOptions
{
    [Description("The network: 1 has one mass and 3 has two; 2, 4 and 5 add an unheated zone beside a heated one. Unset: chosen by likelihood ratio.")]
    [Range(1, 5)]
    public int? Structure { get; init; }
}
