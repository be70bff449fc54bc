using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.Arx;

/// <summary>The flux and the temperatures that drive it, and their fit at any order and duration (Francois 2020, 4.3).</summary>
internal sealed class ArxSeries
{
    private const double HeatedStep = 60, PassiveStep = 3600, SkippedSeconds = 600, LeastBaselineSeconds = 300;
    private const int RowsPerCoefficient = 3;

    // The flux, then each temperature. In a heated test they are rises, and zero before the first sample.
    private readonly double[][] channels;
    private readonly bool heated;

    public ArxSeries(Survey survey, ChannelRole[] temperatures)
    {
        ChannelRole[] roles = [ChannelRole.InteriorHeatFlux, .. temperatures];
        var whole = survey.Record;
        heated = survey.Protocol.Kind != ProtocolKind.Passive;
        var start = heated ? HeatingStart.Of(survey) : 0;
        var used = whole.Slice(start, whole.Count - start);
        DataNeeds.Duration(used, heated ? 1 : 48, 24, roles);
        if (heated)
        {
            double[] Rise(ChannelRole role) =>
                [.. HeatingStart.Rise(Series.Bridged(whole[role]), start, whole.StepSeconds).Select((rise, i) => double.IsNaN(whole[role][i]) ? double.NaN : rise).Skip(start)];
            used = new(used.Start, used.StepSeconds, roles.ToDictionary(role => role, Rise));
        }

        Record = heated ? Regression.Blocks(used, HeatedStep) : Regression.Blocks(Regression.Trimmed(used, roles), PassiveStep);
        channels = [.. roles.Select(role => Record[role].ToArray())];
        HasBaseline = start * whole.StepSeconds >= LeastBaselineSeconds;
    }

    public WallRecord Record { get; }

    /// <summary>Whether five minutes or more were logged before the heating.</summary>
    public bool HasBaseline { get; }

    public bool Supports(int order, int count) => Rows(order, count).Length >= RowsPerCoefficient * order * channels.Length;

    /// <param name="count">How many samples to use, from the first.</param>
    public (ArxEstimate Estimate, LinearFit Fit) Fit(int order, int count)
    {
        // Equations 22 and 25: minus the past fluxes, then each temperature from the present back.
        double[][] columns = [.. channels.SelectMany((values, channel) => Enumerable.Range(channel == 0 ? 1 : 0, order).Select(lag => Delayed(values, lag, channel == 0 ? -1 : 1)))];
        var fit = new LinearFit(columns, channels[0], Rows(order, count));
        var hours = count * Record.StepSeconds / 3600;
        var (inner, innerGradient) = SteadyState(fit, order, 1);
        var innerVariance = fit.Covariance(innerGradient, innerGradient);
        if (channels.Length == 2)
            return (new(order, hours, inner, Math.Sqrt(innerVariance), null), fit);

        // Equations 37 and 38. A weight outside 0 to 1 would extrapolate from two biased values.
        var (outer, outerGradient) = SteadyState(fit, order, 2);
        var (outerVariance, covariance) = (fit.Covariance(outerGradient, outerGradient), fit.Covariance(innerGradient, outerGradient));
        var weight = Math.Clamp((outerVariance - covariance) / Math.Max(innerVariance + outerVariance - 2 * covariance, double.Epsilon), 0, 1);
        double[] gradient = [.. innerGradient.Zip(outerGradient, (first, second) => weight * first + (1 - weight) * second)];
        var weighting = new ArxWeighting(inner, Math.Sqrt(innerVariance), outer, Math.Sqrt(outerVariance), weight);
        return (new(order, hours, weight * inner + (1 - weight) * outer, Math.Sqrt(fit.Covariance(gradient, gradient)), weighting), fit);
    }

    // A(1)/B(1) for the inner temperature and -A(1)/C(1) for the other, with the gradient over the coefficients.
    private static (double Resistance, double[] Gradient) SteadyState(LinearFit fit, int order, int channel)
    {
        const double leastGain = 1e-12;
        var sign = channel == 1 ? 1 : -1;
        var (a, sum) = (1 + fit.Coefficients.Take(order).Sum(), fit.Coefficients.Skip(channel * order).Take(order).Sum());
        var b = Math.CopySign(Math.Max(Math.Abs(sum), leastGain), sum);
        var gradient = new double[fit.Coefficients.Length];
        Array.Fill(gradient, sign / b, 0, order);
        Array.Fill(gradient, -sign * a / (b * b), channel * order, order);
        return (sign * a / b, gradient);
    }

    private static double[] Delayed(double[] values, int lag, int sign)
    {
        var delayed = new double[values.Length];
        for (var i = lag; i < values.Length; i++)
            delayed[i] = sign * values[i - lag];
        return delayed;
    }

    private int[] Rows(int order, int count)
    {
        var (rows, lastGap) = (new List<int>(), int.MinValue);
        var first = heated ? (int)(SkippedSeconds / Record.StepSeconds) : order;
        for (var i = 0; i < count; i++)
        {
            if (channels.Any(values => double.IsNaN(values[i])))
                lastGap = i;
            if (i >= first && lastGap < i - order)
                rows.Add(i);
        }

        return [.. rows];
    }
}
