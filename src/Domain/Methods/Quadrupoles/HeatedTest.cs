using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>The part of a record that the models use, and the model that it allows.</summary>
/// <param name="Start">The first heated sample.</param>
/// <param name="Back">The temperature that drives the model from behind; null for A and the semi-infinite backing.</param>
internal sealed record HeatedTest(Survey Survey, int Start, QuadrupoleModel Model, ChannelRole Inside, ChannelRole? Outside, ChannelRole? Back)
{
    public const double Hour = 3600;
    private const double MostHoursBefore = 96, MostHoursHeated = 48, LeastSwingKelvin = 1;

    public WallRecord Record => Survey.Record;

    public double InnerFilm => Inside == ChannelRole.InteriorAirTemperature ? Boundaries.InteriorFilm : 0;

    public double OuterFilm => Back == ChannelRole.ExteriorAirTemperature ? Boundaries.ExteriorFilm : 0;

    /// <summary>How far the inside temperature rose, K.</summary>
    public double Rise => HeatingStart.Rise(Series.Bridged(Record[Inside]), Start, Record.StepSeconds).Max();

    /// <exception cref="UnusableDataException">The model lacks a measurement.</exception>
    public static HeatedTest Of(Survey survey, QuadrupoleModel? asked)
    {
        var record = survey.Record;
        var inside = Logged(record, ChannelRole.InteriorSurfaceTemperature, ChannelRole.InteriorAirTemperature) ?? ChannelRole.InteriorSurfaceTemperature;
        DataNeeds.Channel(record, inside, "the temperature of the wall's inner face");
        DataNeeds.Channel(record, ChannelRole.InteriorHeatFlux, "the heat flux on the wall's inner face");
        DataNeeds.LivePlate(record, ChannelRole.InteriorHeatFlux);
        var start = HeatingStart.Of(survey);
        var first = Math.Max(0, start - (int)(MostHoursBefore * Hour / record.StepSeconds));
        record = record.Slice(first, Math.Min(record.Count, start + 1 + (int)(MostHoursHeated * Hour / record.StepSeconds)) - first);
        var outside = Logged(record, ChannelRole.ExteriorSurfaceTemperature, ChannelRole.ExteriorAirTemperature);
        var test = new HeatedTest(survey with { Record = record }, start - first, QuadrupoleModel.A, inside, outside, null);
        test = test.With(asked ?? test.BestModel());
        test.CheckReadings();
        return test;
    }

    public int Samples(double hours) => (int)Math.Ceiling(hours * Hour / Record.StepSeconds);

    public double HoursLoggedBefore(ChannelRole role) => Record[role][..Start].ToArray().Count(double.IsFinite) * Record.StepSeconds / Hour;

    /// <summary>The range of a channel's half-hour means.</summary>
    public double Range(ReadOnlySpan<double> values)
    {
        var means = Series.BlockMeans(values, Samples(0.5)).Where(double.IsFinite).DefaultIfEmpty().ToArray();
        return means.Max() - means.Min();
    }

    /// <summary>The described layers behind the insulation; null unless each has all its figures.</summary>
    public LayerDescription[]? DescribedBacking()
    {
        var layers = Survey.Wall.Layers;
        var insulation = Layer.AllOf(Survey.Wall) is { } all ? all.Index().MaxBy(layer => layer.Item.Resistance).Index : 1;
        var backing = layers.Skip(insulation + 1).ToArray();
        return Layer.AllOf(new(layers: backing)) is null ? null : backing;
    }

    private static ChannelRole? Logged(WallRecord record, ChannelRole surface, ChannelRole air) => record.Has(surface) ? surface : record.Has(air) ? air : null;

    private bool AllowsModelD() =>
        Outside is { } outside && Record.Has(ChannelRole.ExteriorHeatFlux) && Range(Record[outside]) >= LeastSwingKelvin
        && Range(Record[ChannelRole.ExteriorHeatFlux]) > 0 && Record[ChannelRole.ExteriorHeatFlux].ToArray().Count(double.IsFinite) >= Math.Max(24, Samples(18));

    private QuadrupoleModel BestModel() =>
        Record.Has(ChannelRole.InterfaceTemperature) || (Outside is not null && Survey.Wall.Type == WallType.Lightweight) ? QuadrupoleModel.B
        : Outside is not null && (DescribedBacking() is not null || AllowsModelD()) ? QuadrupoleModel.C
        : QuadrupoleModel.SemiInfinite;

    private HeatedTest With(QuadrupoleModel model)
    {
        ChannelRole? back = model switch
        {
            QuadrupoleModel.B when Survey.Wall.Type == WallType.Lightweight && !Record.Has(ChannelRole.InterfaceTemperature) => Outside ?? ChannelRole.ExteriorSurfaceTemperature,
            QuadrupoleModel.B => ChannelRole.InterfaceTemperature,
            QuadrupoleModel.C or QuadrupoleModel.D => Outside ?? ChannelRole.ExteriorSurfaceTemperature,
            _ => null,
        };
        if (back is { } role)
            DataNeeds.Channel(Record, role, $"the temperature {(role == ChannelRole.InterfaceTemperature ? "behind the insulation" : "of the wall's outer face")} for model {model}");
        if ((model == QuadrupoleModel.D || (model == QuadrupoleModel.C && DescribedBacking() is null)) && !AllowsModelD())
        {
            throw new UnusableDataException(
                "thirdLayerUnknown",
                $"Model D, which gives model C its third layer, needs 18 h of exteriorHeatFlux and an outside temperature that swings by {LeastSwingKelvin} K or more. " +
                "Log these, describe the third layer in wall.layers for model C, or leave the model unset.");
        }

        return this with { Model = model, Back = back };
    }

    private void CheckReadings()
    {
        ChannelRole[] roles = [ChannelRole.InteriorHeatFlux, Inside, Back ?? Inside];
        DataNeeds.Duration(Record.Slice(Start, Record.Count - Start), 2, 12, roles);
        if (!Enumerable.Range(1, Math.Min(Start, Samples(1))).Any(back => roles.All(role => double.IsFinite(Record[role][Start - back]))))
            throw new UnusableDataException("noBaseline", "This method works on changes since the heating began, and has no readings from the hour before. Start logging earlier, or widen the time window.");
        if (Rise < 1)
            throw new UnusableDataException("heatingNotFound", "The inside temperature rises by less than 1 K. Heat the room by 10 K or so, or check protocol.heatingStart.");
    }
}
