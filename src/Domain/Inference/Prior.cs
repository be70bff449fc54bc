using MathNet.Numerics.Distributions;

namespace Wallflux.Domain.Inference;

/// <summary>
/// A prior, as the transform from a standard normal score to the parameter. Searching and sampling over scores keeps every
/// parameter within its bounds, needs no Jacobian, and makes the prior one more least-squares residual: the score itself.
/// </summary>
internal readonly struct Prior
{
    private readonly Shape shape;
    private readonly double location, scale;

    private Prior(Shape shape, double location, double scale) => (this.shape, this.location, this.scale) = (shape, location, Require.Positive(scale));

    private enum Shape
    {
        Gaussian,
        LogNormal,
        Uniform,
    }

    public static Prior Gaussian(double mean, double standardDeviation) => new(Shape.Gaussian, mean, standardDeviation);

    /// <param name="spread">The standard deviation of the natural logarithm.</param>
    public static Prior LogNormal(double median, double spread) => new(Shape.LogNormal, Math.Log(Require.Positive(median)), spread);

    public static Prior Uniform(double lower, double upper) => new(Shape.Uniform, lower, upper - lower);

    /// <summary>The normalised log density of independent standard normal scores.</summary>
    public static double LogDensity(ReadOnlySpan<double> scores)
    {
        var squares = 0.0;
        foreach (var score in scores)
            squares += score * score;
        return -0.5 * (squares + scores.Length * Math.Log(Math.Tau));
    }

    public double ValueAt(double score) => shape switch
    {
        Shape.Gaussian => location + scale * score,
        Shape.LogNormal => Math.Exp(location + scale * score),
        _ => location + scale * Normal.CDF(0, 1, score),
    };

    /// <summary>The inverse of <see cref="ValueAt"/>; infinite at and beyond a bound.</summary>
    public double ScoreOf(double value) => shape switch
    {
        Shape.Gaussian => (value - location) / scale,
        Shape.LogNormal => (Math.Log(Math.Max(value, 0)) - location) / scale,
        _ => Normal.InvCDF(0, 1, Math.Clamp((value - location) / scale, 0, 1)),
    };
}
