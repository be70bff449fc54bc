using MathNet.Numerics.LinearAlgebra;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Tests.Inference;

public class KalmanFilterTests
{
    [Fact]
    public void Without_readings_a_constant_input_gives_the_exponential_response()
    {
        var system = new ModalSystem([0.5], [[2]], [[0]], [3], [0.25], [1]);
        var (predictions, variances) = (new double[6], new double[6]);
        KalmanFilter.Run(system, 1.5, [[.. Enumerable.Repeat(1.0, 6)]], [.. Enumerable.Repeat(double.NaN, 6)], predictions, variances);
        for (var k = 0; k < 6; k++)
            Assert.Equal(0.25 + 3 * (4 - 3 * Math.Exp(-0.75 * k)), predictions[k], 1e-12);
    }

    [Fact]
    public void Innovations_give_the_joint_Gaussian_density_of_the_readings_that_exist()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new RandomStream(seed);
            double[] rates = [Math.Exp(random.Normal()), 0.1 * Math.Exp(random.Normal())], output = [random.Normal(), random.Normal()];
            double[][] diffusion = [[2, 0.7], [0.7, 1]];
            double[] readings = [.. Enumerable.Range(0, 12).Select(k => k is 4 or 5 ? double.NaN : random.Normal())];
            var (predictions, variances) = (new double[12], new double[12]);
            KalmanFilter.Run(new(rates, [[], []], diffusion, output, [], [0, 0]), 1, [], readings, predictions, variances);

            // The covariance of two Ornstein-Uhlenbeck processes that start at zero.
            double Modes(int i, int j, int s, int t) => diffusion[i][j] * Math.Exp(-rates[i] * s - rates[j] * t) * (Math.Exp((rates[i] + rates[j]) * Math.Min(s, t)) - 1) / (rates[i] + rates[j]);
            int[] seen = [.. Enumerable.Range(0, 12).Where(k => !double.IsNaN(readings[k]))];
            var joint = Matrix<double>.Build.Dense(seen.Length, seen.Length, (a, b) =>
                (a == b ? 1 : 0) + Enumerable.Range(0, 4).Sum(n => output[n / 2] * output[n % 2] * Modes(n / 2, n % 2, seen[a], seen[b])));
            var values = CreateVector.DenseOfEnumerable(seen.Select(k => readings[k]));

            Assert.Equal(Math.Log(joint.Determinant()), seen.Sum(k => Math.Log(variances[k])), 1e-8);
            Assert.Equal(values * joint.Solve(values), seen.Sum(k => Math.Pow(readings[k] - predictions[k], 2) / variances[k]), 1e-8);
        }
    }
}
