namespace Wallflux.Domain.Methods.IsoAverage;

/// <param name="From">The first sample averaged.</param>
/// <param name="MeanHeatFlux">W/m2.</param>
/// <param name="MeanTemperatureDifference">K.</param>
/// <param name="AirToAirUValue">Measured between the air temperatures, where both were logged; W/m2K.</param>
/// <param name="Budget">The relative standard uncertainties behind R's interval.</param>
/// <param name="Running">The result had the test ended earlier.</param>
/// <param name="StorageCorrection">Null where none was applied.</param>
public sealed record IsoAverageDetails(
    ElementMass Element,
    DateTimeOffset From,
    DateTimeOffset To,
    double MeanHeatFlux,
    double MeanTemperatureDifference,
    double? AirToAirUValue,
    IReadOnlyList<EndOfTestCheck> Checks,
    IReadOnlyList<BudgetTerm> Budget,
    IReadOnlyList<RunningValue> Running,
    StorageDetails? StorageCorrection = null);

/// <param name="InteriorFactor">The thermal mass factor of the inside temperature, J/m2K.</param>
/// <param name="ExteriorFactor">That of the outside temperature, J/m2K.</param>
/// <param name="StoredFlux">Taken off the mean flux, W/m2.</param>
/// <param name="UncorrectedRValue">m2K/W.</param>
public sealed record StorageDetails(double InteriorFactor, double ExteriorFactor, double StoredFlux, double UncorrectedRValue);

/// <summary>One of ISO 9869-1's conditions for ending a test.</summary>
/// <param name="Value">Hours or nights for a duration, else a share; null where the record is too short to tell.</param>
/// <param name="Basis">What the figure is, and how it was found.</param>
public sealed record EndOfTestCheck(string Name, bool Passed, double? Value, double Limit, string Basis);

public sealed record BudgetTerm(string Source, double RelativeUncertainty);

public sealed record RunningValue(DateTimeOffset Time, double RValue, double UValue);
