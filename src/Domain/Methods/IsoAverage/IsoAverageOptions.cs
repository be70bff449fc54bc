using System.ComponentModel;

namespace Wallflux.Domain.Methods.IsoAverage;

public enum ElementMass
{
    Heavy,
    Light,
}

public sealed record IsoAverageOptions
{
    [Description("Leave out the start of the record, so that a whole number of days is averaged.")]
    public bool WholeDays { get; init; } = true;

    [Description("A light element (under 20 kJ/m2K, such as glazing) is averaged over nights only. Unset: judged from the wall's layers, else heavy.")]
    public ElementMass? Element { get; init; }

    [Description("Take the heat stored in a heavy wall off the flux. Needs every layer's figures under wall.layers, and two days or more.")]
    public bool StorageCorrection { get; init; }
}
