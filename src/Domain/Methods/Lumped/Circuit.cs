namespace Wallflux.Domain.Methods.Lumped;

/// <summary>
/// Gori's circuits, from the inside out: R1, C1, R2 for one mass, and R1, C1, R2, C2, R3 for two. T1 and T2 are the masses' initial
/// temperatures. With one mass, R3 and C2 are zero.
/// </summary>
internal readonly record struct Circuit(double R1, double R2, double R3, double C1, double C2, double T1, double T2)
{
    private const string ResistanceUnit = "m2K/W", CapacityUnit = "J/m2K", Celsius = "degC";

    private static readonly CircuitParameter[] All =
    [
        new("R1", ResistanceUnit, 1, circuit => circuit.R1), new("R2", ResistanceUnit, 1, circuit => circuit.R2), new("R3", ResistanceUnit, 2, circuit => circuit.R3),
        new("C1", CapacityUnit, 1, circuit => circuit.C1), new("C2", CapacityUnit, 2, circuit => circuit.C2),
        new("T1", Celsius, 1, circuit => circuit.T1, IsPositive: false), new("T2", Celsius, 2, circuit => circuit.T2, IsPositive: false),
    ];

    public static CircuitParameter TotalResistance { get; } = new("rValue", ResistanceUnit, 1, circuit => circuit.Resistance);

    public static CircuitParameter TotalCapacity { get; } = new("heatCapacity", CapacityUnit, 1, circuit => circuit.C1 + circuit.C2);

    public double Resistance => R1 + R2 + R3;

    /// <summary>In the order of the coordinates.</summary>
    public static CircuitParameter[] Parameters(int masses) => [.. All.Where(parameter => parameter.LeastMasses <= masses)];
}

internal sealed record CircuitParameter(string Name, string Unit, int LeastMasses, Func<Circuit, double> Of, bool IsPositive = true);
