using System.Globalization;
using Wallflux.Domain.Inference;
using Wallflux.Tests.Support;

namespace Wallflux.Domain.Tests.Inference;

public sealed class ChainDiagnosticsTests
{
    [Fact]
    public void Figures_match_those_of_the_posterior_package()
    {
        string[][] Read(string name) => [.. File.ReadLines(SharedFiles.PathOf($"reference/diagnostics-{name}.csv")).Select(line => line.Split(','))];
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
        var draws = Read("draws");
        Assert.All(Read("expected")[1..], expected =>
        {
            var column = Array.IndexOf(draws[0], expected[0]);
            var found = ChainDiagnostics.Worst([[.. draws[1..].Select(row => Number(row[column]))]], chains: 4, new());
            Assert.Equal(Number(expected[1]), found.RHat, 1e-7);
            Assert.Equal(Number(expected[2]), found.EssBulk, 1e-4);
            Assert.Equal(Number(expected[3]), found.EssTail, 1e-4);
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.8)]
    public void An_autoregressive_process_has_its_known_effective_size(double correlation)
    {
        var (random, values) = (new RandomStream(1), new double[4 * 20_001]);
        for (var i = 1; i < values.Length; i++)
            values[i] = correlation * values[i - 1] + random.Normal();
        var found = ChainDiagnostics.Worst([values], 4, new());
        Assert.InRange(found.EssBulk / values.Length * (1 + correlation) / (1 - correlation), 0.9, 1.1);
        Assert.True(found.Converged);
    }

    [Fact]
    public void Chains_that_never_move_get_finite_figures_and_are_not_converged()
    {
        var found = ChainDiagnostics.Worst([new double[400]], 4, new());
        Assert.True(double.IsFinite(found.RHat + found.EssBulk + found.EssTail));
        Assert.False(found.Converged);
    }

    [Fact]
    public void A_summary_interpolates_its_quantiles()
    {
        var summary = SampleSummary.Of([5, 1, 4, 2, 3]);
        Assert.Equal([3, 1.1, 4.9, Math.Sqrt(2.5)], [summary.Median, summary.Lower, summary.Upper, summary.StandardDeviation], (a, b) => Math.Abs(a - b) < 1e-12);
    }
}
