using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Domain.Methods.Lumped;

/// <summary>One plate's measurements, grouped into the blocks that are compared with the model, and the likelihood of their residuals.</summary>
internal sealed class PlateSeries
{
    private const int LeastBlocks = 12;

    // The correlated model's variance has an inverse-gamma prior worth two observations of 2 % of the mean flux.
    private const double PriorObservations = 2, PriorRelativeNoise = 0.02;

    // Gori 4.2.1.1: calibration, contact and disturbed isotherms.
    private static readonly double PublishedRelativeNoise = Math.Sqrt(0.05 * 0.05 + 0.05 * 0.05 + 0.03 * 0.03);

    private readonly double[] surface, weights, means, endWeights;
    private readonly int block, observed, links;
    private readonly double blockSeconds, priorSquares, studentConstant;

    public PlateSeries(ChannelRole role, double[] flux, bool[] unusable, int block, LumpedSeries series)
    {
        (Role, Flux, this.block, blockSeconds) = (role, flux, block, block * series.StepSeconds);
        (surface, weights, means) = (IsInterior ? series.Inside : series.Outside, new double[flux.Length], new double[flux.Length / block]);
        var present = new bool[Blocks + 2];
        for (var k = 0; k < Blocks; k++)
            present[k + 1] = TryWeigh(k, unusable);
        observed = present.Count(isPresent => isPresent);
        links = Enumerable.Range(1, Blocks).Count(k => present[k] && present[k + 1]);
        endWeights = [.. Enumerable.Range(0, Blocks).Select(k => (present[k] ? 1.0 : 0) + (present[k + 2] ? 1 : 0) - 1)];
        MeanAbsoluteFlux = means.Sum(Math.Abs) / observed;
        if (observed < LeastBlocks || !(MeanAbsoluteFlux > 0))
        {
            throw new UnusableDataException(
                "recordTooShort", $"Gaps leave too few usable readings of {role.Key()}. Choose a window without long gaps, or measure again.");
        }

        priorSquares = PriorObservations * Math.Pow(PriorRelativeNoise * MeanAbsoluteFlux, 2);
        studentConstant = SpecialFunctions.GammaLn((observed + PriorObservations) / 2) - SpecialFunctions.GammaLn(PriorObservations / 2)
            - observed / 2.0 * Math.Log(Math.PI * priorSquares);
    }

    public ChannelRole Role { get; }

    public bool IsInterior => Role == ChannelRole.InteriorHeatFlux;

    /// <summary>By row; NaN where missing.</summary>
    public double[] Flux { get; }

    public int Blocks => means.Length;

    public double MeanFlux => means.Sum() / observed;

    public double MeanAbsoluteFlux { get; }

    /// <summary>Gori's (18), W/m2.</summary>
    public double PublishedNoise => PublishedRelativeNoise * MeanAbsoluteFlux;

    /// <summary>Modelled minus measured flux in each block, zero where the block is missing. Each lane is one circuit.</summary>
    /// <param name="mass">The nearest mass's temperature by row.</param>
    /// <param name="conductance">From that mass to the surface; negative outside, where heat leaves the mass.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residuals(ReadOnlySpan<Vector<double>> mass, Vector<double> conductance, Span<Vector<double>> residuals)
    {
        ReadOnlySpan<double> surfaces = surface, shares = weights, measured = means;
        if (block == 1)
        {
            for (var k = 0; k < measured.Length; k++)
                residuals[k] = conductance * ((new Vector<double>(surfaces[k]) - mass[k]) * shares[k]) - new Vector<double>(measured[k]);
            return;
        }

        for (var k = 0; k < measured.Length; k++)
        {
            var difference = Vector<double>.Zero;
            for (var row = k * block; row < (k + 1) * block; row++)
                difference += (new Vector<double>(surfaces[row]) - mass[row]) * shares[row];
            residuals[k] = conductance * difference - new Vector<double>(measured[k]);
        }
    }

    /// <summary>The sums that a first-order autoregression needs. A missing block starts it afresh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector<double> Squares, Vector<double> Inner, Vector<double> Lagged) Sums(ReadOnlySpan<Vector<double>> residuals)
    {
        ReadOnlySpan<double> ends = endWeights;
        Vector<double> squares = default, inner = default, lagged = default, previous = default;
        for (var k = 0; k < ends.Length; k++)
        {
            var residual = residuals[k];
            var square = residual * residual;
            squares += square;
            inner += square * ends[k];
            lagged += residual * previous;
            previous = residual;
        }

        return (squares, inner, lagged);
    }

    /// <summary>Gori's (11).</summary>
    public double PublishedLogLikelihood(double squares) =>
        -0.5 * (squares / (PublishedNoise * PublishedNoise) + observed * Math.Log(Math.Tau * PublishedNoise * PublishedNoise));

    /// <summary>Autoregressive residuals with their variance integrated out, which leaves a multivariate Student t.</summary>
    public double CorrelatedLogLikelihood(double squares, double inner, double lagged, double correlationSeconds)
    {
        var rho = Math.Exp(-blockSeconds / correlationSeconds);
        var quadratic = (squares + rho * rho * inner - 2 * rho * lagged) / (1 - rho * rho);
        return studentConstant - 0.5 * (links * Math.Log(1 - rho * rho) + (observed + PriorObservations) * Math.Log(1 + quadratic / priorSquares));
    }

    /// <summary>Of the circuit in the first lane.</summary>
    public LumpedResiduals Describe(ReadOnlySpan<Vector<double>> residuals)
    {
        var (squares, _, lagged) = Sums(residuals);
        var sum = 0.0;
        foreach (var residual in residuals[..Blocks])
            sum += residual[0];
        return new(Role, MeanAbsoluteFlux, sum / observed, Math.Sqrt(squares[0] / observed), squares[0] > 0 ? lagged[0] / squares[0] : 0);
    }

    private bool TryWeigh(int k, bool[] unusable)
    {
        int[] rows = [.. Enumerable.Range(k * block, block).Where(row => !unusable[row] && !double.IsNaN(Flux[row]))];
        foreach (var row in rows)
            (weights[row], means[k]) = (1.0 / rows.Length, means[k] + Flux[row] / rows.Length);
        return rows.Length > 0;
    }
}
