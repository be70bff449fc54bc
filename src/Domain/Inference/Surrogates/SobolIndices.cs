using System.Numerics.Tensors;

namespace Wallflux.Domain.Inference.Surrogates;

/// <summary>Total Sobol indices by Jansen's (1999) estimator, with the variances of all outputs summed.</summary>
internal static class SobolIndices
{
    /// <summary>For each input, the share of the variance that would go if it were fixed.</summary>
    /// <param name="model">Gives the outputs at each of a set of points.</param>
    /// <param name="first">A sample of the inputs.</param>
    /// <param name="second">Another, independent of the first and as large.</param>
    public static double[] Total(Func<double[][], double[][]> model, double[][] first, double[][] second)
    {
        var outputs = model(first);
        double Change(double[][] points) => model(points).Zip(outputs, (a, b) => Math.Pow(TensorPrimitives.Distance<double>(a, b), 2)).Sum();
        var whole = Math.Max(Change(second), double.Epsilon);
        return
        [
            .. Enumerable.Range(0, first[0].Length).Select(input =>
                Change([.. first.Zip(second, (a, b) => a.Select((value, i) => i == input ? b[i] : value).ToArray())]) / whole),
        ];
    }
}
