using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods;

/// <summary>
/// The inputs from which Ha's methods predict the inner surface temperature: the heater's flux and both air temperatures where all three
/// were logged, else the flux measured at the surface and the outer surface temperature.
/// </summary>
/// <param name="Flux">Applied, in which case the inner air drives the surface through its film too; or measured entering the wall.</param>
/// <param name="Exterior">The temperature behind the wall.</param>
internal sealed record HeatedDrive(ChannelRole Flux, ChannelRole Exterior)
{
    public const ChannelRole Response = ChannelRole.InteriorSurfaceTemperature;

    public bool IsApplied => Flux == ChannelRole.AppliedHeatFlux;

    /// <summary>The ends of the resistance that is fitted: the inner film is never part of it.</summary>
    public Boundaries Boundaries => new(Response, Exterior);

    /// <summary>The response and every input.</summary>
    public ChannelRole[] Roles => IsApplied ? [Response, Flux, Exterior, ChannelRole.InteriorAirTemperature] : [Response, Flux, Exterior];

    /// <summary>Empty where the inputs are the published ones.</summary>
    public Warning[] Warnings => IsApplied && Boundaries.ExteriorIsAir ? [] :
    [
        new(
            "measuredDrive",
            $"The model was driven by the {(IsApplied ? "applied" : "measured surface")} flux and the outer {(Boundaries.ExteriorIsAir ? "air" : "surface")} " +
            "temperature. As published it takes a heater's applied flux and both air temperatures; log all three in a heated test to follow the paper."),
    ];

    /// <summary>A passive record is always driven by its measured flux.</summary>
    /// <exception cref="UnusableDataException">The response or an input is missing.</exception>
    public static HeatedDrive Of(Survey survey)
    {
        var record = survey.Record;
        DataNeeds.Channel(record, Response, "the temperature of the wall's inner surface");
        var exterior = Boundaries.Of(record).Exterior;
        var heaterLogged = survey.Protocol.Kind != ProtocolKind.Passive && record.Has(ChannelRole.AppliedHeatFlux) && record.Has(ChannelRole.InteriorAirTemperature);
        if (heaterLogged && record.Has(ChannelRole.ExteriorAirTemperature))
            return new(ChannelRole.AppliedHeatFlux, ChannelRole.ExteriorAirTemperature);
        if (heaterLogged && !record.Has(ChannelRole.InteriorHeatFlux))
            return new(ChannelRole.AppliedHeatFlux, exterior);

        DataNeeds.Channel(record, ChannelRole.InteriorHeatFlux, "the heat flux on the wall's inner face, or a heater's applied flux with the inner air temperature");
        return new(ChannelRole.InteriorHeatFlux, exterior);
    }
}
