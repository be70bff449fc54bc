using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Lumped;
using static Wallflux.Domain.Tests.Lumped.LumpedRuns;

namespace Wallflux.Domain.Tests.Lumped;

public sealed class LumpedPosteriorTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_circuit_settles_to_its_analytic_response_to_a_daily_cycle(int masses)
    {
        var circuit = masses == 1 ? new Circuit(0.1, 0.3, 0, 1e5, 0, 0, 0) : new(0.1, 0.3, 0.05, 1e5, 6e4, 0, 0);
        var s = new Complex(0, Math.Tau / 86400);
        double[] Wave(Complex amplitude) => [.. Enumerable.Range(0, 1440).Select(row => (amplitude * Complex.Exp(s * 300 * row)).Real)];

        // Up the ladder from an outside held at zero, with a unit flux leaving.
        var secondMass = new Complex(circuit.R3, 0);
        var between = 1 + s * circuit.C2 * secondMass;
        var firstMass = secondMass + circuit.R2 * between;
        var entering = between + s * circuit.C1 * firstMass;
        var record = new WallRecord(default, 300, new Dictionary<ChannelRole, double[]>
        {
            [InnerFlux] = Wave(entering),
            [OuterFlux] = Wave(1),
            [InnerSurface] = Wave(firstMass + circuit.R1 * entering),
            [OuterSurface] = Wave(0),
        });
        var series = new LumpedSeries(record, Boundaries.Of(record), [InnerFlux, OuterFlux], LumpedNoise.Published);
        var lanes = new CircuitLanes(series, masses);
        lanes.March(circuit);
        Assert.All(series.Plates, plate => Assert.Equal(plate.Flux[^288..], lanes.Flux(plate)[^288..], (a, b) => Math.Abs(a - b) < 1e-3));
    }

    [Fact]
    public void The_correlated_likelihood_is_a_multivariate_Student_t_that_restarts_after_a_gap()
    {
        var record = BrickRecord(8).With(InnerFlux, (row, flux) => row is 10 or 11 or 13 ? double.NaN : flux);
        var plate = Series(record, new() { Fluxes = FittedFluxes.Interior }).Plates[0];
        var random = new RandomStream(1);
        int[] rows = [.. Enumerable.Range(0, record.Count).Where(row => double.IsFinite(plate.Flux[row]))];
        double[] residuals = [.. plate.Flux.Select(flux => double.IsNaN(flux) ? 0 : random.Normal())];
        var scale = Matrix<double>.Build.Dense(rows.Length, rows.Length, (i, j) =>
            rows[i] - rows[j] == i - j ? Math.Pow(0.02 * plate.MeanAbsoluteFlux, 2) * Math.Exp(-Math.Abs(i - j) * 600 / 2000.0) : 0).Cholesky();
        var e = CreateVector.DenseOfEnumerable(rows.Select(row => residuals[row]));
        var expected = SpecialFunctions.GammaLn(rows.Length / 2.0 + 1)
            - 0.5 * (rows.Length * Math.Log(Math.Tau) + scale.DeterminantLn + (rows.Length + 2) * Math.Log(1 + e * scale.Solve(e) / 2));

        var (squares, inner, lagged) = plate.Sums([.. residuals.Select(residual => new System.Numerics.Vector<double>(residual))]);
        Assert.Equal(expected, plate.CorrelatedLogLikelihood(squares[0], inner[0], lagged[0], 2000), 1e-8);
    }

    [Fact]
    public void A_points_density_does_not_depend_on_its_batch()
    {
        var (series, random) = (Series(BrickRecord(24), new()), new RandomStream(1));
        var posterior = new LumpedPosterior(series, new(2, new(), series));
        double[] points = [.. Enumerable.Range(0, 11 * posterior.Dimension).Select(_ => random.Normal())], together = new double[11], alone = new double[11];
        posterior.Evaluate(points, together);
        for (var i = 0; i < alone.Length; i++)
            posterior.Evaluate(points.AsSpan(i * posterior.Dimension, posterior.Dimension), alone.AsSpan(i, 1));
        Assert.Equal(together, alone);
        Assert.All(alone, value => Assert.True(double.IsFinite(value)));
    }

    [Theory]
    [InlineData(LumpedPrior.Uniform)]
    [InlineData(LumpedPrior.LogNormal)]
    public void The_coordinates_preserve_the_volume_of_the_priors_scores(LumpedPrior kind)
    {
        var prior = new CircuitPrior(2, new() { Prior = kind, R2Median = 2 }, Series(BrickRecord(24), new()));
        var point = prior.PointOf([0.1, 3, 0.4], [2e4, 3e5]);
        double Score(int i, int along, double step)
        {
            var scores = new double[prior.Dimension];
            prior.CircuitAt([.. point.Select((value, j) => j == along ? value + step : value)], scores);
            return scores[i];
        }

        Assert.Equal(3.5, prior.CircuitAt(point).Resistance, 1e-8);
        Assert.Equal(1, Math.Abs(Matrix<double>.Build.Dense(7, 7, (i, j) => (Score(i, j, 1e-5) - Score(i, j, -1e-5)) / 2e-5).Determinant()), 1e-6);
    }

    [Fact]
    public void The_Laplace_evidence_agrees_with_importance_sampling()
    {
        var (series, random) = (Series(BrickRecord(), new()), new RandomStream(1));
        var fit = LumpedFit.Search(series, 2, new(), new(1))!;
        var (posterior, mode) = (new LumpedPosterior(series, fit.Prior), fit.Best);
        double[] point = new double[posterior.Dimension], value = new double[1];
        var ratio = Enumerable.Range(0, 20_000).Average(_ =>
        {
            const double widening = 1.4;
            var distance = mode.Posterior.Draw(random, point, widening);
            posterior.Evaluate(point, value);
            return Math.Exp(value[0] - mode.LogDensity + distance / (2 * widening * widening)) * Math.Pow(widening, point.Length);
        });
        Assert.InRange(Math.Log(ratio), -1, 1);
    }

    private static LumpedSeries Series(WallRecord record, LumpedOptions options) => LumpedMethod.Prepare(record, Boundaries.Of(record), options);
}
