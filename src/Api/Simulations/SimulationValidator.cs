using FluentValidation;
using Wallflux.Api.Campaigns;
using Wallflux.Api.Errors;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Simulation;
using static Wallflux.Api.Campaigns.CampaignSpecValidator;

namespace Wallflux.Api.Simulations;

/// <summary>The bounds also cap the work, since the reply is computed while the client waits.</summary>
internal sealed class SimulationValidator : AbstractValidator<SimulationRequest>
{
    private const int FewestRows = 10, MostRows = 60_000;

    private static readonly SimulationValidator Fields = new();
    private static readonly CampaignSpecValidator SpecFields = new();

    private SimulationValidator()
    {
        RuleFor(request => request.Wall.Layers).NotEmpty().WithMessage("is needed: list each layer's thickness, conductivity and volumetricHeatCapacity, inside first.");
        RuleForEach(request => request.Wall.Layers)
            .Must(layer => layer is { Thickness: not null, Conductivity: not null } && (layer.VolumetricHeatCapacity ?? layer.Density) is not null)
            .WithMessage("needs thickness, conductivity, and volumetricHeatCapacity or density and specificHeat.");
        RuleFor(request => request.Channels).Must(roles => roles.Count > 0 && roles.Distinct().Count() == roles.Count).WithMessage("must name one or more roles, each once.");
        RuleFor(request => request.InterfaceAfterLayer)
            .Must((request, layer) => layer >= 1 && layer < Math.Max(request.Wall.Layers.Count, request.Channels.Contains(ChannelRole.InterfaceTemperature) ? 0 : 2))
            .WithMessage("must count, from 1, a layer that has another behind it. Split a layer to read a temperature within it.");
        Within(this, request => request.Hours, 0.1, 8784, "h");
        Within(this, request => request.StepSeconds, 5, 3600, "s");
        Within(this, request => request.DaysBefore, 0, 60, "days");
        Within(this, request => request.Sensors.TemperatureNoise, 0, 5, "K");
        Within(this, request => request.Sensors.FluxNoise, 0, 50, "W/m2");
        Within(this, request => request.Surfaces.InteriorResistance, 0.001, 1, "m2K/W");
        Within(this, request => request.Surfaces.ExteriorResistance, 0.001, 1, "m2K/W");
        Within(this, request => request.Surfaces.SolarAbsorptance, 0, 1, "(a share)");
        Within(this, request => request.Surfaces.Facing, 0, 360, "degrees");
        HeatingRules();
        WeatherRules();
    }

    /// <summary>The request's scenario, once its fields are sound and agree with each other.</summary>
    public static Scenario Accept(SimulationRequest request)
    {
        var errors = new FieldErrors();
        errors.Add("", SpecFields.Validate(request.ToSpec()));
        errors.Add("", Fields.Validate(request));
        errors.ThrowIfAny();

        var scenario = request.ToScenario();
        var seconds = scenario.Rows * scenario.StepSeconds;
        if (scenario.Rows is < FewestRows or > MostRows)
            errors.Add("hours", $"and stepSeconds give {scenario.Rows} rows, but a record has {FewestRows} to {MostRows}. Change one of them.");
        if (scenario.Protocol.HeatingStart is { } on && (on < scenario.Start || on >= scenario.Start.AddSeconds(seconds)))
            errors.Add("protocol.heatingStart", "lies outside the record. Move it, or change start or hours.");
        if (new Simulator(scenario).ResponseDays is > Simulator.SlowestDays and var days)
            errors.Add("wall.layers", $"take {days:0} days to respond, and the simulator resolves {Simulator.SlowestDays}. Check their units, or thin the heavy ones.");
        if (scenario.Weather.Series is { } series)
            CheckSeries(series, seconds, errors);
        errors.ThrowIfAny();
        return scenario;
    }

    private static void CheckSeries(WeatherSeries series, double seconds, FieldErrors errors)
    {
        var needed = Math.Ceiling((series.HoursBefore * 3600 + seconds) / series.StepSeconds) + 1;
        void Check(string name, IReadOnlyList<double>? values, double least, double most, string unit)
        {
            if (values?.Count < needed)
                errors.Add($"weather.series.{name}", $"has {values.Count} values, but needs {needed} to reach the record's end. Add more, or lower hours.");
            if (values?.Any(value => value < least || value > most) == true)
                errors.Add($"weather.series.{name}", $"must lie from {least} to {most} {unit}. Check its unit, and fill in missing values.");
        }

        Check("exteriorAirTemperature", series.ExteriorAirTemperature, -80, 80, "degrees C");
        Check("interiorAirTemperature", series.InteriorAirTemperature, -80, 80, "degrees C");
        Check("directNormal", series.DirectNormal, 0, 1500, "W/m2");
        Check("diffuseHorizontal", series.DiffuseHorizontal, 0, 1500, "W/m2");
        Check("solarIrradiance", series.SolarIrradiance, 0, 1500, "W/m2");
        if (series.DirectNormal is null != series.DiffuseHorizontal is null || (series.DirectNormal is not null && series.SolarIrradiance is not null))
            errors.Add("weather.series", "takes the sun as directNormal with diffuseHorizontal, or as solarIrradiance alone.");
    }

    private void HeatingRules()
    {
        Within(this, request => request.Heating.Flux, 1, 2000, "W/m2");
        Within(this, request => request.Heating.AirRise, 0.1, 60, "K");
        Within(this, request => request.Heating.TimeConstantSeconds, 0, 86400, "s");
        Within(this, request => request.Heating.Hours, 0.01, 8784, "h");
        RuleFor(request => request.Heating.Flux).Null().Unless(request => request.Protocol.Kind == ProtocolKind.HeatedPatch)
            .WithMessage("belongs to a heated patch. Set protocol.kind to heatedPatch, or leave it out.");
        RuleFor(request => request.Heating.AirRise).Null().Unless(request => request.Protocol.Kind == ProtocolKind.HeatedRoom)
            .WithMessage("belongs to a heated room. Set protocol.kind to heatedRoom, or leave it out.");
        RuleFor(request => request.Protocol.Kind).NotEqual(ProtocolKind.Passive).When(request => request.Heating != new Heating() || request.Protocol.HeatingStart is not null)
            .WithMessage("is passive, but heating is described. Set it to heatedRoom or heatedPatch.");
    }

    private void WeatherRules()
    {
        Within(this, request => request.Room.Temperature, -40, 60, "degrees C");
        Within(this, request => request.Room.Setback, 0, 20, "K");
        Within(this, request => request.Weather.MeanTemperature, -50, 50, "degrees C");
        Within(this, request => request.Weather.DailyAmplitude, 0, 25, "K");
        Within(this, request => request.Weather.Variability, 0, 10, "K");
        Within(this, request => request.Weather.Sunshine, 0, 1, "(a share)");
        Within(this, request => request.Weather.Albedo, 0, 1, "(a share)");
        Within(this, request => request.Weather.Latitude, -90, 90, "degrees");
        Within(this, request => request.Weather.Longitude, -180, 180, "degrees");
        When(request => request.Weather.Series is not null, () =>
        {
            Within(this, request => request.Weather.Series!.StepSeconds, 60, 86400, "s");
            Within(this, request => request.Weather.Series!.HoursBefore, 0, 1440, "h");
        });
    }
}
