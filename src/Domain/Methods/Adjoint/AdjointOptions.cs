using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace Wallflux.Domain.Methods.Adjoint;

public sealed record AdjointOptions
{
    [Description("The temperature error, in K, of taking the flow as one-dimensional. Unset: from Ha's tables for a patch, and zero for a heated room.")]
    [Range(0.0, 10.0)]
    public double? ModellingError { get; init; }
}
