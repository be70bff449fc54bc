using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.HeatedSurface;

/// <summary>
/// A heated test on a grid of bounded size, with the heating's start on an edge. The heat entering the wall is
/// <see cref="Source"/> less <see cref="InnerCoefficient"/> times the inner surface's temperature, whichever inputs were logged.
/// </summary>
internal sealed class HeatedSeries
{
    private const double LeastStep = 120, MostSecondsEachSide = 72 * 3600, PlateSettlingSeconds = 600, LeastHours = 2, LeastRange = 1;
    private const int MostSamples = 1500, LeastSamples = 12;

    // Ha's equation 5: a wall of medium colour.
    private const double Absorptance = 0.6;

    /// <exception cref="UnusableDataException">A channel is missing, or the heating is too short or too weak.</exception>
    public HeatedSeries(Survey survey)
    {
        (Survey, Drive) = (survey, HeatedDrive.Of(survey));
        DataNeeds.LivePlate(survey.Record, Drive.Flux);
        var (raw, heated) = (survey.Record, HeatingStart.Of(survey));
        var most = (int)Math.Ceiling(MostSecondsEachSide / raw.StepSeconds);
        var (before, after) = (Math.Min(heated, most), Math.Min(raw.Count - heated, most));
        DataNeeds.Duration(raw.Slice(heated, after), LeastHours, LeastSamples, Drive.Roles);

        var factor = (int)Math.Max(LeastStep / raw.StepSeconds, Math.Ceiling((double)(before + after) / MostSamples));
        var window = raw.Slice(heated - before + before % factor, (before / factor + after / factor) * factor);
        (Record, Heated) = (window.Coarsened(factor), before / factor);
        Noise = Series.Noise(window[HeatedDrive.Response]) / Math.Sqrt(factor);
        Surface = [.. Enumerable.Range(0, Record.Count).Select(i => IsFitted(i) ? Record[HeatedDrive.Response][i] : double.NaN)];

        var surface = Bridged(HeatedDrive.Response);
        (FirstSurface, Range) = (surface[0], surface.Max() - surface.Min());
        if (Range < LeastRange)
            throw new UnusableDataException("heatingNotFound", $"The inner surface's temperature varies by only {Range:0.0} K. Heat it by 10 K or more, or set protocol.kind to passive.");

        Source = Bridged(Drive.Flux);
        if (Drive.IsApplied)
        {
            var (air, measured) = (Bridged(ChannelRole.InteriorAirTemperature), MeasuredCoefficient());
            (InnerCoefficient, AssumesInnerFilm) = (measured ?? 1 / Boundaries.InteriorFilm, measured is null);
            Source = [.. Source.Zip(air, (flux, temperature) => flux + InnerCoefficient * temperature)];
        }

        Outside = Bridged(Drive.Exterior);
        if (Drive.Boundaries.ExteriorIsAir && Record.Has(ChannelRole.SolarIrradiance))
            Outside = [.. Outside.Zip(Bridged(ChannelRole.SolarIrradiance), (air, sun) => air + Absorptance * OuterFilm * sun)];
    }

    public static IReadOnlyList<string> Needs { get; } =
        ["The inner surface's temperature", "The applied flux and both air temperatures, or the inner heat flux and an outside temperature", "At least 2 h of heating, and best 24 h"];

    public Survey Survey { get; }

    public HeatedDrive Drive { get; }

    public WallRecord Record { get; }

    /// <summary>The first heated sample.</summary>
    public int Heated { get; }

    public double HeatedHours => HoursAt(Record.Count);

    /// <summary>The inner surface's temperature; NaN where a sample is not fitted.</summary>
    public double[] Surface { get; }

    public double FirstSurface { get; }

    /// <summary>From the surface's lowest temperature to its highest, K.</summary>
    public double Range { get; }

    /// <summary>Of one sample of <see cref="Surface"/>, K.</summary>
    public double Noise { get; }

    /// <summary>W/m2, without gaps.</summary>
    public double[] Source { get; }

    /// <summary>W/m2K; zero where the flux was measured at the surface.</summary>
    public double InnerCoefficient { get; }

    public bool AssumesInnerFilm { get; }

    /// <summary>The surface, air or sol-air temperature behind the wall, without gaps.</summary>
    public double[] Outside { get; }

    /// <summary>The first day's mean, which stands for the weather before the record.</summary>
    public double PastOutside => Outside.Take((int)Math.Ceiling(86400 / Record.StepSeconds)).Average();

    /// <summary>m2K/W.</summary>
    public double OuterFilm => Drive.Boundaries.FilmsMeasured;

    /// <summary>The hours of heating before a sample begins.</summary>
    public double HoursAt(int sample) => (sample - Heated) * Record.StepSeconds / 3600;

    // A plate lags the heater's first minutes.
    private bool IsFitted(int i) => (i < Heated || HoursAt(i) * 3600 >= PlateSettlingSeconds) && Drive.Roles.All(role => double.IsFinite(Record[role][i]));

    private double[] Bridged(ChannelRole role) => Series.Bridged(Record[role]);

    // What is applied and does not enter the wall leaves through the film.
    private double? MeasuredCoefficient()
    {
        if (!Record.Has(ChannelRole.InteriorHeatFlux))
            return null;
        var (lost, excess) = (0.0, 0.0);
        for (var i = Heated; i < Record.Count; i++)
        {
            var (flux, difference) = (Record[Drive.Flux][i] - Record[ChannelRole.InteriorHeatFlux][i], Surface[i] - Record[ChannelRole.InteriorAirTemperature][i]);
            if (double.IsFinite(flux + difference))
                (lost, excess) = (lost + flux * difference, excess + difference * difference);
        }

        return lost > 0 ? lost / excess : null;
    }
}
