using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.GreyBox;

/// <summary>The record as the filter reads it: block means, with the inputs bridged across their gaps.</summary>
internal sealed class GreyBoxSeries
{
    // A few masses cannot follow what a wall does within minutes, and finer steps would spend them on that instead of on R.
    private const double WantedStepSeconds = 1800, BaselineSeconds = 3600;
    private const int MostSteps = 600, WantedSteps = 48;

    public GreyBoxSeries(Survey survey, HeatedDrive drive)
    {
        var logged = survey.Record;
        bool IsComplete(int i) => drive.Roles.All(role => !double.IsNaN(logged[role][i]));
        var complete = new WallRecord(logged.Start, logged.StepSeconds, drive.Roles.ToDictionary(
            role => role, role => Enumerable.Range(0, logged.Count).Select(i => IsComplete(i) ? logged[role][i] : double.NaN).ToArray())).TrimmedTo(IsComplete);
        var block = Math.Max((complete.Count + MostSteps - 1) / MostSteps, Math.Min((int)(WantedStepSeconds / complete.StepSeconds), complete.Count / WantedSteps));
        var record = complete.Coarsened(block);

        (Start, Step, Measured) = (record.Start, record.StepSeconds, record[HeatedDrive.Response].ToArray());
        Readings = Measured.Count(double.IsFinite);
        ExteriorFilm = drive.Boundaries.FilmsMeasured;
        var room = drive.IsApplied ? Series.Bridged(record[ChannelRole.InteriorAirTemperature]) : [.. Enumerable.Repeat(RoomBeforeHeating(survey), record.Count)];
        Inputs = [Series.Bridged(record[drive.Flux]), room, Series.Bridged(record[drive.Exterior])];
        double[] differences = [.. Measured.Zip(Inputs[^1], (inner, outer) => inner - outer)];
        DrivingDifference = Series.Mean(differences);
        Unsteadiness = Math.Sqrt(Series.Mean([.. differences.Select(difference => difference * difference)])) / Math.Max(Math.Abs(DrivingDifference), 1e-9);
    }

    public DateTimeOffset Start { get; }

    public double Step { get; }

    /// <summary>The inner surface's temperature; NaN where it or an input is missing.</summary>
    public double[] Measured { get; }

    public int Readings { get; }

    /// <summary>The flux, the room's temperature and the outer temperature.</summary>
    public double[][] Inputs { get; }

    public double ExteriorFilm { get; }

    public double Duration => Readings * Step;

    public double DrivingDifference { get; }

    /// <summary>The temperature difference's root mean square over its mean: one where it is constant.</summary>
    public double Unsteadiness { get; }

    // Under a measured flux only the unheated zone sees the room, which is taken to stay as it was. A passive test has no such zone.
    private static double RoomBeforeHeating(Survey survey)
    {
        if (survey.Protocol.Kind == ProtocolKind.Passive)
            return 0;
        var (record, start) = (survey.Record, HeatingStart.Of(survey));
        var before = Math.Max(0, start - (int)Math.Ceiling(BaselineSeconds / record.StepSeconds))..Math.Max(start, 1);
        double Level(ChannelRole role) => Series.Mean(Series.Bridged(record[role]).AsSpan(before));
        return Level(HeatedDrive.Response) + (start > 0 ? Boundaries.InteriorFilm * Level(ChannelRole.InteriorHeatFlux) : 0);
    }
}
