namespace Wallflux.Domain.Methods;

/// <summary>Which heat-flux plates a model is fitted to.</summary>
public enum FittedFluxes
{
    Interior,
    Exterior,
    Both,
}
