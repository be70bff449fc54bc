namespace Wallflux.Domain.Campaigns;

/// <summary>What a logged channel measures. Fluxes are in W/m2, positive from inside to outside; temperatures in degrees C.</summary>
public enum ChannelRole
{
    InteriorHeatFlux,
    ExteriorHeatFlux,
    InteriorSurfaceTemperature,
    ExteriorSurfaceTemperature,
    InteriorAirTemperature,
    ExteriorAirTemperature,
    InterfaceTemperature,
    SolarIrradiance,
    AppliedHeatFlux,
}

public static class ChannelRoles
{
    public static bool IsTemperature(this ChannelRole role) =>
        role is ChannelRole.InteriorSurfaceTemperature or ChannelRole.ExteriorSurfaceTemperature
            or ChannelRole.InteriorAirTemperature or ChannelRole.ExteriorAirTemperature or ChannelRole.InterfaceTemperature;

    /// <summary>The role as users write it in a spec.</summary>
    public static string Key(this ChannelRole role) => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(role.ToString());
}
