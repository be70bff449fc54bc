using System.Globalization;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Domain.Methods.Lumped;
using Wallflux.Domain.Results;
using Wallflux.Tests.Support;
using static Wallflux.Domain.Tests.Lumped.LumpedRuns;

namespace Wallflux.Domain.Tests.Lumped;

/// <summary>The measured brick wall of Gori et al. 2017.</summary>
public sealed class UclWallTests
{
    private static readonly LumpedOptions Published = Map with { Noise = LumpedNoise.Published };

    [Fact]
    public void One_mass_on_the_inner_flux_matches_table_1() =>
        AssertTable([0.068, 0.354, 224_900, 16.31, 1.708], Published with { Masses = 1, Fluxes = FittedFluxes.Interior });

    [Theory]
    [InlineData(LumpedInference.Map)]
    [InlineData(LumpedInference.Mcmc)]
    public void Two_masses_match_table_1_and_Stans_standard_deviations(LumpedInference inference)
    {
        var result = AssertTable([0.076, 0.272, 0.078, 212_900, 113_100, 16.11, 15.27, 1.713], Published with { Masses = 2, Inference = inference });
        double[] stan = [0.00057, 0.00115, 0.00068, 1720, 950, 0.018, 0.024];
        Assert.All(result.Parameters, (parameter, i) => AssertNear(stan[i], parameter.StandardDeviation!.Value, 0.1));
        Assert.Equal(["R1", "R2", "R3", "C1", "C2", "T1", "T2"], result.Parameters.Select(parameter => parameter.Name));
    }

    [Fact]
    public void The_odds_favour_two_masses()
    {
        var result = Fit(Wall(), Published).Result;
        var details = (LumpedDetails)result.Details;
        Assert.Equal(2, details.Masses);
        Assert.True(details.LogOdds > 10_000);
        Assert.Equal(details.Models[1].LogEvidence, result.Diagnostics.LogEvidence);
    }

    [Fact]
    public void The_published_noise_is_not_reliable_and_the_correlated_noise_is()
    {
        var published = Fit(Wall(), Published).Result;
        Assert.Equal(Verdict.Inconclusive, published.Verdict);
        Assert.Contains(published.Warnings, warning => warning.Code == "correlatedResiduals");

        var correlated = Fit(Wall(), new()).Result;
        Assert.Equal(Verdict.Reliable, correlated.Verdict);
        Assert.InRange(0.426, correlated.RValue.Statistical!.Lower, correlated.RValue.Statistical.Upper);
    }

    private static EstimationResult AssertTable(double[] parametersThenU, LumpedOptions options)
    {
        var result = Fit(Wall(), options).Result;
        double[] found = [.. result.Parameters.Select(parameter => parameter.Estimate), result.UValue.Estimate];
        Assert.Equal(parametersThenU, found, (expected, actual) => Math.Abs(actual / expected - 1) < 0.01);
        return result;
    }

    private static Survey Wall()
    {
        string[][] rows = [.. File.ReadLines(SharedFiles.PathOf("real/ucl-owall/DataOWall.csv")).Skip(3).Select(line => line.Split(','))];
        var channels = new[] { InnerFlux, OuterFlux, InnerSurface, OuterSurface }.Index().ToDictionary(
            column => column.Item, column => rows.Select(row => double.Parse(row[column.Index + 1], CultureInfo.InvariantCulture)).ToArray());
        return new(new(DateTimeOffset.UnixEpoch, 300, channels)) { Sensors = new(plateResistance: 0.00625) };
    }
}
