using MathNet.Numerics.Statistics;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods.Layered.Likelihood;
using Wallflux.Domain.Results;

namespace Wallflux.Domain.Methods.Layered.Reporting;

/// <summary>
/// Adds to the draws what no record can show, and takes out again what is due to the sensors. A plate's gain multiplies every
/// resistance and divides every capacity without changing the fit, so it is drawn afterwards, from its declared uncertainty.
/// </summary>
internal sealed class SystematicErrors
{
    private readonly RecordDigest digest;
    private readonly WallDraw[] draws;
    private readonly double gain, modelError;
    private readonly double[] logGain, logModel;

    public SystematicErrors(RecordDigest digest, WallDraw[] draws, RandomStream random)
    {
        (this.digest, this.draws, gain) = (digest, draws, digest.Survey.Sensors.FluxGainUncertainty);

        // Part of what no wall explains may never average out.
        modelError = double.Hypot(ResistanceEstimate.LeastModelError, Math.Min(digest.UnexplainedFlux / digest.Plates[0].Size / 2, 0.3));
        logGain = [.. draws.Select(_ => gain * random.Normal())];
        logModel = [.. draws.Select(_ => modelError * random.Normal())];
    }

    public double[] UValues => AsUValues(Full(draw => draw.Measured, 1));

    public Quantity UValue => Quantity.Of(UValues, AsUValues(Statistical(draw => draw.Measured, 1)));

    public Quantity Summarise(Func<WallDraw, double> of, int power) => Quantity.Of(Full(of, power), Statistical(of, power));

    /// <summary>U's half-width, and the part of it that comes from errors which do not average out.</summary>
    public Precision Precision()
    {
        var (u, logs) = (UValue, LogsOf(draw => draw.Measured));
        var lasting = gain * gain + modelError * modelError + Explain(logs, draw => draw.Offset);
        var halfWidth = (u.Upper - u.Lower) / 2 / u.Estimate;
        return new(digest.TestHours, halfWidth, halfWidth * Math.Sqrt(lasting / (lasting + logs.Variance())));
    }

    /// <summary>A positive quantity's draws with every error in them.</summary>
    /// <param name="power">How it scales with resistance: 1 for a resistance, -1 for a capacity.</param>
    public double[] Full(Func<WallDraw, double> of, int power) => [.. draws.Select((draw, i) => of(draw) * Math.Exp(power * (logGain[i] + logModel[i])))];

    /// <summary>The same, had the sensors' errors been known to be at their likeliest.</summary>
    private double[] Statistical(Func<WallDraw, double> of, int power)
    {
        var logs = LogsOf(of);
        Explain(logs, draw => draw.Offset);
        return [.. logs.Select((value, i) => Math.Exp(value + power * logModel[i]))];
    }

    /// <summary>The shares of the variance of log R, each source taking what it explains of that left by those before it.</summary>
    public UncertaintyShare[] Budget()
    {
        var logs = LogsOf(draw => draw.Resistance);
        var byStructure = draws.Select((draw, i) => (draw.Structure, Log: logs[i])).GroupBy(pair => pair.Structure.Name).ToDictionary(g => g.Key, g => g.Average(pair => pair.Log));
        (string Source, double Variance)[] terms =
        [
            ("temperatureOffset", Explain(logs, draw => draw.Offset)),
            ("fluxGain", gain * gain),
            ("sun", Explain(logs, draw => draw.SunRise)),
            ("surfaceFilms", Explain(logs, draw => draw.InteriorFilm + draw.ExteriorFilm)),
            ("structure", Explain(logs, draw => byStructure[draw.Structure.Name])),
            ("record", logs.Variance()),
            ("modelError", modelError * modelError),
        ];
        var total = terms.Sum(term => term.Variance);
        return [.. terms.Where(term => term.Variance > 0).OrderByDescending(term => term.Variance).Select(term => new UncertaintyShare(term.Source, term.Variance / total))];
    }

    private double[] AsUValues(double[] measured) =>
        [.. measured.Select(resistance => digest.Boundaries.UValue(resistance, digest.Plates.Length * digest.Survey.Sensors.PlateResistance))];

    private double[] LogsOf(Func<WallDraw, double> of) => [.. draws.Select(draw => Math.Log(of(draw)))];

    /// <summary>Takes a cause's linear effect out of the values, and returns the variance that went with it.</summary>
    private double Explain(double[] values, Func<WallDraw, double> cause)
    {
        var causes = draws.Select(cause).ToArray();
        var (mean, variance) = causes.MeanVariance();
        if (variance < 1e-20)
            return 0;
        var slope = causes.Covariance(values) / variance;
        for (var i = 0; i < values.Length; i++)
            values[i] -= slope * (causes[i] - mean);
        return slope * slope * variance;
    }
}
