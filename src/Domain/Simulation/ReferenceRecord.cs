using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;

namespace Wallflux.Domain.Simulation;

/// <summary>What a logger would record on a wall between two air temperatures, from the finite-element solver.</summary>
/// <param name="Inside">Air temperature against seconds since the record began; also asked for the days before.</param>
internal sealed record ReferenceRecord(IReadOnlyList<Layer> Layers, Func<double, double> Inside, Func<double, double> Outside)
{
    private const double Day = 86400;

    public DateTimeOffset Start { get; init; } = new(2026, 1, 12, 0, 0, 0, TimeSpan.Zero);

    public double StepSeconds { get; init; } = 600;

    public double InteriorFilm { get; init; } = Methods.Boundaries.InteriorFilm;

    public double ExteriorFilm { get; init; } = Methods.Boundaries.ExteriorFilm;

    /// <summary>Standard deviation of each logged temperature, K.</summary>
    public double TemperatureNoise { get; init; }

    /// <summary>Standard deviation of each logged flux, W/m2.</summary>
    public double FluxNoise { get; init; }

    /// <summary>Weather before the record, so that the wall does not start from a steady state.</summary>
    public double DaysBefore { get; init; } = 15;

    public WallRecord Log(double hours, RandomStream random, params ChannelRole[] roles)
    {
        var substeps = (int)Math.Ceiling(StepSeconds / 60);
        var (timeStep, count) = (StepSeconds / substeps, (int)Math.Round(hours * 3600 / StepSeconds));
        var wall = new FiniteElementWall([Layer.Film(InteriorFilm), .. Layers, Layer.Film(ExteriorFilm)], elementsPerLayer: 16, timeStep);
        var first = -(int)(DaysBefore * Day / timeStep);
        var (inside, outside) = (Inside(first * timeStep), Outside(first * timeStep));
        wall.Settle(inside, outside);

        var channels = roles.ToDictionary(role => role, _ => new double[count]);
        for (var i = first; i < count * substeps; i++)
        {
            var (nextInside, nextOutside) = (Inside((i + 1) * timeStep), Outside((i + 1) * timeStep));
            var flux = wall.Advance(nextInside, nextOutside);
            if (i >= 0)
            {
                foreach (var (role, values) in channels)
                    values[i / substeps] += Reading(role, (inside + nextInside) / 2, (outside + nextOutside) / 2, flux) / substeps;
            }

            (inside, outside) = (nextInside, nextOutside);
        }

        foreach (var role in roles)
        {
            for (var i = 0; i < count; i++)
                channels[role][i] += random.Normal() * (role.IsTemperature() ? TemperatureNoise : FluxNoise);
        }

        return new(Start.AddSeconds(StepSeconds), StepSeconds, channels);
    }

    private double Reading(ChannelRole role, double inside, double outside, (double Interior, double Exterior) flux) => role switch
    {
        ChannelRole.InteriorHeatFlux => flux.Interior,
        ChannelRole.ExteriorHeatFlux => flux.Exterior,
        ChannelRole.InteriorAirTemperature => inside,
        ChannelRole.ExteriorAirTemperature => outside,
        ChannelRole.InteriorSurfaceTemperature => inside - InteriorFilm * flux.Interior,
        ChannelRole.ExteriorSurfaceTemperature => outside + ExteriorFilm * flux.Exterior,
        _ => throw new ArgumentOutOfRangeException(nameof(role), role, "This channel is not simulated."),
    };
}
