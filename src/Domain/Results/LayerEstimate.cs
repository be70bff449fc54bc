namespace Wallflux.Domain.Results;

/// <param name="Resistance">m2K/W.</param>
/// <param name="HeatCapacity">J/m2K.</param>
public sealed record LayerEstimate(string Name, Quantity Resistance, Quantity HeatCapacity);
