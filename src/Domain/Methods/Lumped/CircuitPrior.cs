using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>
/// The priors of a circuit, and the coordinates in which it is searched and sampled. A record fixes the sum of the resistances far better
/// than its split, which is a curved ridge in the priors' scores. So the first coordinate is the log of that sum and the next are log
/// ratios to R2. The change preserves volume, and needs no Jacobian.
/// </summary>
internal sealed class CircuitPrior
{
    // The paper's limits are 4 m2K/W and 2 MJ/m2K, which a well-insulated or a thick stone wall exceeds.
    private const double MostResistance = 20, MostCapacity = 5e6;

    // How fast the log of a uniform value rises with its score, in the lowest few percent of the range, where most walls lie.
    private const double UniformSlope = 2.5;
    private readonly Prior[] resistances, capacities;
    private readonly Prior departure;
    private readonly double[] logMedians;
    private readonly double slope, inside, outside;

    public CircuitPrior(int masses, LumpedOptions options, LumpedSeries series)
    {
        (Masses, IsUniform) = (masses, options.ChosenPrior == LumpedPrior.Uniform);
        double[] medians = [options.R1Median ?? 0.3, options.R2Median ?? 0.3, options.R3Median ?? 0.3];
        slope = IsUniform ? UniformSlope : options.ResistanceSpread ?? 1.5;
        logMedians = [.. medians.Select(median => IsUniform ? 0 : Math.Log(median))];
        resistances = [.. medians.Select(median => IsUniform ? Prior.Uniform(0, MostResistance) : Prior.LogNormal(median, slope))];
        capacities =
        [
            .. new[] { options.C1Median, options.C2Median }
                .Select(median => IsUniform ? Prior.Uniform(0, MostCapacity) : Prior.LogNormal(median ?? 1e5, options.CapacitySpread ?? 1.2)),
        ];

        // An initial temperature is a departure from the first day's steady profile, which suits any climate.
        double[] firstInside = series.Inside[..series.RowsPerDay], firstOutside = series.Outside[..series.RowsPerDay];
        (inside, outside) = (firstInside.Average(), firstOutside.Average());
        var swing = Math.Max(firstInside.Max() - firstInside.Min(), firstOutside.Max() - firstOutside.Min());
        departure = IsUniform ? Prior.Uniform(-20 - swing, 20 + swing) : Prior.Gaussian(0, double.Hypot(2, swing / 4));
    }

    public int Masses { get; }

    public bool IsUniform { get; }

    public int Dimension => 3 * Masses + 1;

    /// <param name="scores">Receives each parameter's standard normal score under its prior.</param>
    public Circuit CircuitAt(ReadOnlySpan<double> point, Span<double> scores)
    {
        point[..Dimension].CopyTo(scores);
        var (inner, outer) = (slope * point[1], Masses == 2 ? slope * point[2] : double.NegativeInfinity);
        var middle = slope * point[0] - Math.Log(1 + Math.Exp(inner) + Math.Exp(outer));
        (scores[0], scores[1]) = ((middle + inner - logMedians[0]) / slope, (middle - logMedians[1]) / slope);
        var (r1, r2, c1) = (resistances[0].ValueAt(scores[0]), resistances[1].ValueAt(scores[1]), capacities[0].ValueAt(scores[Masses + 1]));
        if (Masses == 1)
            return new(r1, r2, 0, c1, 0, double.Lerp(inside, outside, r1 / (r1 + r2)) + departure.ValueAt(scores[3]), 0);

        scores[2] = (middle + outer - logMedians[2]) / slope;
        var r3 = resistances[2].ValueAt(scores[2]);
        var t1 = double.Lerp(inside, outside, r1 / (r1 + r2 + r3)) + departure.ValueAt(scores[5]);
        var t2 = double.Lerp(outside, inside, r3 / (r1 + r2 + r3)) + departure.ValueAt(scores[6]);
        return new(r1, r2, r3, c1, capacities[1].ValueAt(scores[4]), t1, t2);
    }

    public Circuit CircuitAt(ReadOnlySpan<double> point) => CircuitAt(point, stackalloc double[Dimension]);

    /// <summary>The point of a circuit whose masses start on the steady profile.</summary>
    public double[] PointOf(double[] resistanceValues, double[] capacityValues)
    {
        double[] logs = [.. resistanceValues.Select((value, i) => slope * resistances[i].ScoreOf(value) + logMedians[i])];
        return
        [
            Math.Log(logs.Sum(Math.Exp)) / slope,
            .. logs.Where((_, i) => i != 1).Select(log => (log - logs[1]) / slope),
            .. capacityValues.Select((value, i) => capacities[i].ScoreOf(value)),
            .. new double[Masses],
        ];
    }

    /// <summary>The parameters at a uniform prior's bound, or far in a tail of the other priors.</summary>
    public string[] Pressed(ReadOnlySpan<double> point)
    {
        // A uniform range's last 10 %, or its first hundred-thousandth where that bound is zero.
        const double upperBound = 1.28, zeroBound = -4.26, tail = 3.5;
        var scores = new double[Dimension];
        CircuitAt(point, scores);
        bool IsPressed(CircuitParameter parameter, int i) =>
            IsUniform ? scores[i] > upperBound || scores[i] < (parameter.IsPositive ? zeroBound : -upperBound) : Math.Abs(scores[i]) > tail;
        return [.. Circuit.Parameters(Masses).Where(IsPressed).Select(parameter => parameter.Name)];
    }
}
