using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Tests.Inference;

public sealed class OptimiserTests
{
    [Fact]
    public void Least_squares_follows_Rosenbrocks_valley()
    {
        var fit = LevenbergMarquardt.Minimise(
            (x, r) => (r[0], r[1]) = (10 * (x[1] - x[0] * x[0]), 1 - x[0]), 2, [-1.2, 1], cancellation: TestContext.Current.CancellationToken);
        Assert.True(fit.Converged);
        Assert.All(fit.Point, x => Assert.Equal(1, x, 1e-6));
    }

    [Fact]
    public void A_straight_line_gets_its_textbook_covariance()
    {
        var fit = LevenbergMarquardt.Minimise(
            (x, r) => (r[0], r[1], r[2]) = (x[0] - 1, x[0] + x[1] - 3, x[0] + 2 * x[1] - 4), 3, [0, 0], cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(1.5, fit.Point[1], 1e-5);
        Assert.Equal(5.0 / 6, fit.Uncertainty!.Covariance(0, 0), 1e-6);
        Assert.Equal(-0.5, fit.Uncertainty.Covariance(0, 1), 1e-6);
        Assert.Equal(Math.Sqrt(1.0 / 3), fit.Uncertainty.Propagate(x => x[0] + x[1]), 1e-6);
    }

    [Fact]
    public void Several_starts_put_the_global_minimum_first_and_an_impossible_start_last()
    {
        var fits = LevenbergMarquardt.MultiStart(
            () => (x, r) => (r[0], r[1]) = (x[0] * x[0] - 4, x[0] > 5 ? double.NaN : 0.1 * (x[0] - 2)), 2, [[9], [-3], [3]], new());
        Assert.Equal([2, -2, 9], fits.Select(fit => Math.Round(fit.Point[0], 1)));
        Assert.False(fits[2].Converged);
    }

    [Fact]
    public void Laplaces_method_is_exact_for_a_sheared_Gaussian_with_unequal_scales()
    {
        var density = new PointwiseDensity(x => 7 - 0.5 * (Math.Pow((x[0] - 2) / 0.5, 2) + Math.Pow((x[1] - x[0]) / 0.001, 2)));
        var fit = LaplaceApproximation.Fit(density, [0, 1], TestContext.Current.CancellationToken)!;
        Assert.True(fit.Converged);
        Assert.Equal(7 + Math.Log(Math.Tau * 0.5 * 0.001), fit.LogEvidence, 1e-3);
        Assert.Equal(0.25, fit.Posterior.Covariance(0, 1), 1e-3);
    }

    [Fact]
    public void Laplaces_method_gives_Stirlings_formula_from_a_distant_start()
    {
        var fit = LaplaceApproximation.Fit(new PointwiseDensity(x => 20 * x[0] - Math.Exp(x[0])), [-2], TestContext.Current.CancellationToken)!;
        Assert.Equal(19.5 * Math.Log(20) - 20 + 0.5 * Math.Log(Math.Tau), fit.LogEvidence, 2e-3);
    }

    [Fact]
    public void A_density_without_a_mode_is_not_converged()
    {
        Assert.False(LaplaceApproximation.Fit(new PointwiseDensity(x => x[0]), [0], TestContext.Current.CancellationToken)!.Converged);
        Assert.Null(LaplaceApproximation.Fit(new PointwiseDensity(_ => double.NaN), [0], TestContext.Current.CancellationToken));
    }

    [Fact]
    public void Priors_turn_normal_scores_into_their_distribution_and_back()
    {
        var random = new RandomStream(3);
        double[] scores = [.. Enumerable.Range(0, 5000).Select(_ => random.Normal())];
        (Prior Prior, Func<double, double> Distribution)[] cases =
        [
            (Prior.Uniform(-5, 30), x => (x + 5) / 35),
            (Prior.LogNormal(0.3, 1.5), x => MathNet.Numerics.Distributions.LogNormal.CDF(Math.Log(0.3), 1.5, x)),
            (Prior.Gaussian(2, 3), x => MathNet.Numerics.Distributions.Normal.CDF(2, 3, x)),
        ];
        foreach (var (prior, distribution) in cases)
        {
            Assert.True(Kolmogorov.Accepts([.. scores.Select(prior.ValueAt)], distribution));
            Assert.All(scores, score => Assert.Equal(score, prior.ScoreOf(prior.ValueAt(score)), 1e-7));
        }
    }
}
