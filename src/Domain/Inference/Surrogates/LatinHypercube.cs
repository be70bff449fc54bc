using MathNet.Numerics.Distributions;

namespace Wallflux.Domain.Inference.Surrogates;

/// <summary>A space-filling design: along every axis, each of as many equally probable slices as there are points holds one.</summary>
internal static class LatinHypercube
{
    /// <summary>Standard normal scores.</summary>
    public static double[][] Scores(int count, int dimension, RandomStream random)
    {
        double[][] points = [.. Enumerable.Range(0, count).Select(_ => new double[dimension])];
        for (var axis = 0; axis < dimension; axis++)
        {
            var slices = Enumerable.Range(0, count).OrderBy(_ => random.NextBits()).ToArray();
            for (var i = 0; i < count; i++)
                points[i][axis] = Normal.InvCDF(0, 1, (slices[i] + random.Uniform()) / count);
        }

        return points;
    }
}
