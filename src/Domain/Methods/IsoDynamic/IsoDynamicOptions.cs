using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Wallflux.Domain.Methods.IsoDynamic;

public sealed record IsoDynamicOptions
{
    [Description("How many time constants describe the wall's memory.")]
    [Range(1, 3)]
    public int TimeConstants { get; init; } = 3;
}
