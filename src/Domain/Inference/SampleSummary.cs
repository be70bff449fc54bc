using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace Wallflux.Domain.Inference;

/// <summary>A sample's median, central 95 % interval and standard deviation.</summary>
internal readonly record struct SampleSummary(double Median, double Lower, double Upper, double StandardDeviation)
{
    public static SampleSummary Of(ReadOnlySpan<double> values)
    {
        var copy = values.ToArray();
        double Quantile(double probability) => ArrayStatistics.QuantileCustomInplace(copy, probability, QuantileDefinition.R7);
        var deviation = TensorPrimitives.StdDev(values) * Math.Sqrt(values.Length / Math.Max(values.Length - 1.0, 1));
        return new(Quantile(0.5), Quantile(0.025), Quantile(0.975), deviation);
    }
}
