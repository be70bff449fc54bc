using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Inference.Surrogates;

namespace Wallflux.Domain.Tests.Inference;

public class SurrogateTests
{
    [Fact]
    public void A_latin_hypercube_has_one_point_in_every_slice()
    {
        var points = LatinHypercube.Scores(37, 3, new(1));
        for (var axis = 0; axis < 3; axis++)
            Assert.Equal(Enumerable.Range(0, 37), points.Select(point => (int)(37 * Normal.CDF(0, 1, point[axis]))).Order());
    }

    [Fact]
    public void Sobol_indices_match_the_Ishigami_function()
    {
        static double[] Ishigami(double[] scores)
        {
            var x = scores.Select(score => Math.PI * (2 * Normal.CDF(0, 1, score) - 1)).ToArray();
            return [Math.Sin(x[0]) + 7 * Math.Pow(Math.Sin(x[1]), 2) + 0.1 * Math.Pow(x[2], 4) * Math.Sin(x[0])];
        }

        var indices = SobolIndices.Total(points => [.. points.Select(Ishigami)], LatinHypercube.Scores(20_000, 4, new(1)), LatinHypercube.Scores(20_000, 4, new(2)));
        Assert.Equal([0.558, 0.442, 0.244, 0], indices, (a, b) => Math.Abs(a - b) < 0.02);
    }

    [Fact]
    public void Co_kriging_finds_alpha_and_predicts_unseen_points()
    {
        static double[] Coarse(double[] x) => [Math.Sin(5 * x[0]), Math.Cos(4 * x[1])];
        static double[] Fine(double[] x) => [0.8 * Coarse(x)[0] + 0.3 * x[0] * x[1], 0.8 * Coarse(x)[1] + 2 + Math.Sin(x[0] / 2)];
        var design = LatinHypercube.Scores(80, 2, new(1));
        double[][] coarse = [.. design.Select(Coarse)], fine = [.. design.Select(Fine)];
        var process = new CoKriging(CoKriging.FitKernel(design, [0, 1], coarse, fine, TestContext.Current.CancellationToken), coarse, fine);
        (double[] Outputs, double Doubt) Predict(double[] x)
        {
            Lanes[] outputs = [.. Coarse(x).Select(LaneMath.All)];
            var doubt = process.Refine([.. x.Select(LaneMath.All)], outputs);
            return ([.. outputs.Select(output => output[0])], doubt[0]);
        }

        Assert.Equal(0.8, process.Alpha, 0.005);
        Assert.Equal(Fine([0.4, -0.7]), Predict([0.4, -0.7]).Outputs, (a, b) => Math.Abs(a - b) < 0.002);
        Assert.True(Predict([6, 6]).Doubt > 100 * Predict([0.4, -0.7]).Doubt);
    }

    [Theory]
    [InlineData(true, 1e-3)]
    [InlineData(false, 0.1)]
    public void The_smoother_knows_the_size_of_its_own_error(bool hasSlope, double step)
    {
        var (random, slope, level) = (new RandomStream(3), 0.0, 0.0);
        double[] truth = [.. Enumerable.Range(0, 6000).Select(_ => level += slope = (hasSlope ? slope : 0) + step * random.Normal())];
        var smoother = new GaussianSmoother([.. truth.Select(value => value + 0.5 * random.Normal())], 0.5, hasSlope, [.. truth.Select(_ => 1.0)], TestContext.Current.CancellationToken);
        var error = truth.Zip(smoother.Mean, (a, b) => a - b).RootMeanSquare();
        Assert.InRange(error, 0, 0.2);
        Assert.InRange(smoother.DrawError(random).RootMeanSquare() / error, 0.8, 1.25);
    }
}
