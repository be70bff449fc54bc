using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Simulation;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Simulations;

/// <summary>A test to simulate. The wall's layers are enough.</summary>
internal sealed record SimulationRequest
{
    public string? Name { get; init; }

    public WallSpec Wall { get; init; } = new();

    /// <summary>As in a campaign's spec. Unless it says otherwise, a patch is 0.6 m across and heating begins an hour into the record.</summary>
    public ProtocolSpec Protocol { get; init; } = new();

    public Heating Heating { get; init; } = new();

    /// <summary>When the record begins, as RFC 3339. Unset: an hour before heatingStart, or else 2026-01-12T00:00:00Z.</summary>
    public string? Start { get; init; }

    /// <summary>Unset: 168, or 25 with heating.</summary>
    public double? Hours { get; init; }

    /// <summary>Unset: 600, or 60 with heating.</summary>
    public int? StepSeconds { get; init; }

    /// <summary>Days of weather that the wall has felt when the record begins; 0 starts it from a steady state.</summary>
    public double DaysBefore { get; init; } = Scenario.DefaultDaysBefore;

    public Weather Weather { get; init; } = new();

    public Room Room { get; init; } = new();

    public Surfaces Surfaces { get; init; } = new();

    public SimulatedSensors Sensors { get; init; } = new();

    /// <summary>Unset: the inner flux and both surface temperatures.</summary>
    public IReadOnlyList<ChannelRole> Channels { get; init; } = [ChannelRole.InteriorHeatFlux, ChannelRole.InteriorSurfaceTemperature, ChannelRole.ExteriorSurfaceTemperature];

    /// <summary>The layer, counted from 1 inside, behind which interfaceTemperature is read.</summary>
    public int InterfaceAfterLayer { get; init; } = 1;

    /// <summary>Fixes the synthetic weather and the sensors' errors.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The part that a campaign's spec shares.</summary>
    public CampaignSpec ToSpec() => new()
    {
        Name = Name,
        Start = Start,
        Wall = Wall,
        Protocol = Protocol.Kind == ProtocolKind.HeatedPatch ? Protocol with { Size = Protocol.Size ?? 0.6 } : Protocol,
        Sensors = new() { FluxGainUncertainty = Sensors.FluxGainUncertainty, TemperatureOffsetUncertainty = Sensors.TemperatureOffsetUncertainty },
    };

    public Scenario ToScenario()
    {
        var (spec, heated) = (ToSpec(), Protocol.Kind != ProtocolKind.Passive);
        var heatingStart = spec.ReadTime(Protocol.HeatingStart);
        var start = spec.ReadTime(Start) ?? heatingStart?.AddHours(-1) ?? new(2026, 1, 12, 0, 0, 0, TimeSpan.Zero);
        var protocol = new Protocol(Protocol.Kind, heated ? heatingStart ?? start.AddHours(1) : null, Protocol.Shape, spec.Protocol.Size);
        var step = StepSeconds ?? (heated ? 60 : 600);
        return new(Wall.ToWall(), protocol, start, step, (int)Math.Round((Hours ?? (heated ? 25 : 168)) * 3600 / step), Channels)
        {
            DaysBefore = DaysBefore,
            InterfaceAfterLayer = InterfaceAfterLayer,
            Heating = Heating,
            Weather = Weather,
            Room = Room,
            Surfaces = Surfaces,
            Sensors = Sensors,
            Seed = Seed,
        };
    }
}
