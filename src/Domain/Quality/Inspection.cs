using Wallflux.Domain.Campaigns;
using static Wallflux.Domain.Campaigns.ChannelRole;

namespace Wallflux.Domain.Quality;

/// <summary>A working copy of a record, and what has been found in it.</summary>
internal sealed class Inspection(WallRecord record, QualityOptions options)
{
    public Dictionary<ChannelRole, double[]> Channels { get; } = record.Roles.ToDictionary(role => role, role => record[role].ToArray());

    public List<Warning> Warnings { get; } = [];

    public QualityOptions Options => options;

    public int Count => record.Count;

    /// <summary>Thermometers and plates. Sunshine and a heater's power jump and rest by nature.</summary>
    public IReadOnlyList<ChannelRole> Sensors { get; } = [.. record.Roles.Where(role => role is not (SolarIrradiance or AppliedHeatFlux) && record.Has(role))];

    public double[]? Inside => Find(InteriorSurfaceTemperature) ?? Find(InteriorAirTemperature);

    public double[]? Outside => Find(ExteriorSurfaceTemperature) ?? Find(ExteriorAirTemperature);

    public double[]? Find(ChannelRole role) => Sensors.Contains(role) ? Channels[role] : null;

    public bool FeelsHeater(ChannelRole role) => options.Heated && role is not (ExteriorAirTemperature or ExteriorSurfaceTemperature or ExteriorHeatFlux);

    public int SamplesIn(double hours) => (int)Math.Clamp(Math.Round(hours * 3600 / record.StepSeconds), 1, int.MaxValue / 4);

    public double Hours(int samples) => samples * record.StepSeconds / 3600;

    /// <summary>A sample's time as a request would give it.</summary>
    public string Stamp(int index) => $"{record.TimeAt(index).UtcDateTime:s}Z";

    public void Warn(string code, string message, int first, int last) => Warnings.Add(new(code, message, record.TimeAt(first), record.TimeAt(last)));

    /// <summary>Reports an unmistakable fault, and says whether to repair it.</summary>
    public bool Repairs(RepairableFault fault, string finding, string repair, int first, int last)
    {
        var code = System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(fault.ToString());
        var keep = options.Keep.Contains(fault);
        Warn(code, keep ? $"{finding} The readings were kept, as quality.keep asks." : $"{finding} {repair} To overrule this, add \"{code}\" to quality.keep.", first, last);
        return !keep;
    }
}
