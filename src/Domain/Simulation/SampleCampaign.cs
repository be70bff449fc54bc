using System.Globalization;
using System.Text;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Simulation;

/// <summary>Three simulated winter days on a plastered brick wall, for trying the product without a logger.</summary>
public static class SampleCampaign
{
    private static readonly Layer[] Layers = [Layer.Of(0.015, 0.5, 1.2e6), Layer.Of(0.33, 0.72, 1.45e6)];

    public static string Name => "Sample: solid brick wall (simulated)";

    public static WallDescription Wall { get; } = new(WallType.SolidMasonry, Layers.Sum(layer => layer.Thickness));

    public static double TrueUValue => 1 / (Layers.Sum(layer => layer.Resistance) + Boundaries.InteriorFilm + Boundaries.ExteriorFilm);

    /// <summary>The logger file. Its headings are role names, so it needs no spec.</summary>
    public static string Csv()
    {
        var random = new RandomStream(1);
        var outdoors = SyntheticTemperature.Outdoors(mean: 4, dailyAmplitude: 3, weather: 2, random);
        var record = new ReferenceRecord(Layers, SyntheticTemperature.Room(20.5, 2.5), outdoors) { TemperatureNoise = 0.02, FluxNoise = 0.2 }
            .Log(72, random, ChannelRole.InteriorHeatFlux, ChannelRole.InteriorSurfaceTemperature, ChannelRole.ExteriorSurfaceTemperature);

        var text = new StringBuilder("time,").AppendJoin(',', record.Roles.Select(role => role.Key())).Append('\n');
        for (var i = 0; i < record.Count; i++)
        {
            text.Append(CultureInfo.InvariantCulture, $"{record.TimeAt(i):yyyy-MM-dd'T'HH:mm:ss'Z'}");
            foreach (var role in record.Roles)
                text.Append(CultureInfo.InvariantCulture, $",{record[role][i]:0.000}");
            text.Append('\n');
        }

        return text.ToString();
    }
}
