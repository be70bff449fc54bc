using System.Numerics.Tensors;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.Quadrupoles;

/// <summary>A model's least-squares fit, in its priors' normal scores.</summary>
/// <param name="Scores">With the covariance of Francois 2020, equation 14.</param>
internal sealed record FluxFit(FluxModel Model, Gaussian Scores, double[] Misfit)
{
    private const double LeastNoise = 1e-3, FirstNoise = 0.1;

    public double[] Values => Model.ValuesAt(Scores.Mean);

    public double Resistance => Model.Resistance(Values);

    public double RelativeError => Scores.Propagate(scores => Math.Log(Model.Resistance(Model.ValuesAt(scores))));

    public double RootMeanSquare => Noise(Misfit);

    /// <summary>The factor by which correlated residuals widen a standard error, from their correlation at lag one.</summary>
    public double Widening
    {
        get
        {
            var correlation = TensorPrimitives.Dot<double>(Misfit.AsSpan(1), Misfit.AsSpan(..^1)) / (Misfit.Length * RootMeanSquare * RootMeanSquare);
            return Math.Sqrt(Math.Clamp((1 + correlation) / (1 - correlation), 1, Misfit.Length));
        }
    }

    public static FluxFit Of(FluxModel model, EstimationContext context)
    {
        var (count, size) = (model.Rows.Measured.Length, model.Unknowns.Length);
        double[][] starts = [.. new[] { 0, -0.5, 0.5 }.Select(score => Enumerable.Repeat(score, size).ToArray())];
        var best = LevenbergMarquardt.MultiStart(() => Residuals(model, count, FirstNoise), count + size, starts, context.Parallelism)[0].Point;
        return From(model, best, count, Noise(model.Misfit(model.ValuesAt(best), count)), context);
    }

    /// <summary>A similar model, or fewer rows, fitted from this solution.</summary>
    public FluxFit Refit(FluxModel model, int count, EstimationContext context) => From(model, Scores.Mean, count, RootMeanSquare, context);

    private static FluxFit From(FluxModel model, ReadOnlySpan<double> start, int count, double noise, EstimationContext context)
    {
        var fit = LevenbergMarquardt.Minimise(Residuals(model, count, noise), count + start.Length, start, cancellation: context.Cancellation);
        var scores = fit.Uncertainty ?? throw new UnusableDataException(
            "noEstimate", "The quadrupole model cannot be fitted to this record. Check the plate's direction, the channels' roles and protocol.heatingStart.");
        return new(model, scores, model.Misfit(model.ValuesAt(fit.Point), count));
    }

    private static double Noise(double[] misfit) => Math.Max(Math.Sqrt(misfit.Average(value => value * value)), LeastNoise);

    private static ResidualFunction Residuals(FluxModel model, int count, double noise) => (scores, residuals) =>
    {
        TensorPrimitives.Divide<double>(model.Misfit(model.ValuesAt(scores), count), noise, residuals[..count]);
        scores.CopyTo(residuals[count..]);
    };
}
