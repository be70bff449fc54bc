using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;

namespace Wallflux.Domain.Methods.IsoDynamic;

/// <param name="TimeConstants">In steps, longest first.</param>
internal sealed record DynamicFit(double[] TimeConstants, LinearFit Linear)
{
    public double Conductance => Linear.Coefficients[0];

    /// <summary>Of the conductance, were the residuals independent.</summary>
    public double Deviation
    {
        get
        {
            double[] gradient = [1, .. new double[Linear.Coefficients.Length - 1]];
            return Math.Sqrt(Linear.Covariance(gradient, gradient));
        }
    }
}

/// <summary>The linear system of ISO 9869-1, annex B, for any time constants. Time is counted in steps.</summary>
internal sealed class DynamicEquations
{
    private const double StepSeconds = 1800, LongestMemorySeconds = 10 * 86400, ShortestTimeConstant = 0.1;
    private const int ScanPoints = 32;
    private static readonly double[] Ratios = [3, 4.5, 7, 10];

    private readonly double[] flux, difference, insideRate, outsideRate;

    public DynamicEquations(WallRecord whole, Boundaries boundaries)
    {
        Record = Regression.Blocks(Regression.Trimmed(whole, ChannelRole.InteriorHeatFlux, boundaries.Interior, boundaries.Exterior), StepSeconds);
        Memory = Math.Min(Record.Count / 2, (int)Math.Ceiling(LongestMemorySeconds / Record.StepSeconds));
        flux = Record[ChannelRole.InteriorHeatFlux].ToArray();
        difference = [.. Enumerable.Range(0, Record.Count).Select(i => Record[boundaries.Interior][i] - Record[boundaries.Exterior][i])];
        (insideRate, outsideRate) = (Rate(Record[boundaries.Interior]), Rate(Record[boundaries.Exterior]));
        Rows = [.. Enumerable.Range(0, Record.Count).Where(i => i > Memory && double.IsFinite(flux[i] + difference[i]))];
    }

    public WallRecord Record { get; }

    /// <summary>The standard's p.</summary>
    public int Memory { get; }

    public int[] Rows { get; }

    public double LongestTimeConstant => Memory / 2.0;

    /// <summary>The relative change in the mean temperature difference from the samples before the equations to those fitted.</summary>
    public double WeatherShift => Series.Mean(difference.AsSpan(..(Memory + 1))) / Rows.Average(row => difference[row]) - 1;

    /// <summary>A fit for each first time constant and ratio in the standard's ranges.</summary>
    public List<DynamicFit> Scan(int count, int[] rows, EstimationContext context)
    {
        var fits = new List<DynamicFit>();
        for (var point = 0; point <= ScanPoints; point++)
        {
            context.Report("scanning", (double)point / ScanPoints);
            var first = LongestTimeConstant * Math.Pow(ShortestTimeConstant / LongestTimeConstant, (double)point / ScanPoints);
            foreach (var ratio in count > 1 ? Ratios : Ratios[..1])
                fits.Add(Fit([.. Enumerable.Range(0, count).Select(n => first / Math.Pow(ratio, n))], rows));
        }

        return fits;
    }

    private static double[] Rate(ReadOnlySpan<double> temperature)
    {
        var values = Series.Bridged(temperature);
        return [.. values.Select((value, i) => value - values[Math.Max(i - 1, 0)])];
    }

    private DynamicFit Fit(double[] timeConstants, int[] rows) => new(
        timeConstants,
        new([difference, insideRate, outsideRate, .. timeConstants.SelectMany(tau => new[] { Remembered(insideRate, tau), Remembered(outsideRate, tau) })], flux, rows));

    // The sum over j from i - p to i - 1 of rate[j] (1 - b) b^(i - j), by recursion.
    private double[] Remembered(double[] rate, double timeConstant)
    {
        var decay = Math.Exp(-1 / timeConstant);
        var (sums, oldest) = (new double[rate.Length], Math.Pow(decay, Memory));
        for (var i = 1; i < rate.Length; i++)
            sums[i] = decay * (sums[i - 1] + (1 - decay) * (rate[i - 1] - (i > Memory ? oldest * rate[i - 1 - Memory] : 0)));
        return sums;
    }
}
