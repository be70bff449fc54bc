using Wallflux.Domain.Results;
using Wallflux.Infrastructure.Reports;

namespace Wallflux.Infrastructure.Tests.Reports;

public sealed class UnitsTests
{
    [Fact]
    public void Us_units_follow_from_the_definitions_of_the_btu_and_the_foot()
    {
        const double btu = 1055.05585262, squareFoot = 0.3048 * 0.3048, fahrenheit = 5 / 9.0, hour = 3600;
        var us = Units.Us;

        Assert.Equal(1, us.U.Convert(btu / hour / squareFoot / fahrenheit), 1e-6);
        Assert.Equal(1, us.R.Convert(hour * squareFoot * fahrenheit / btu), 1e-6);
        Assert.Equal(1, us.Flux.Convert(btu / hour / squareFoot), 1e-6);
        Assert.Equal(1, us.HeatCapacity.Convert(btu / squareFoot / fahrenheit), 1e-6);
        Assert.Equal(1, us.Conductivity.Convert(btu * 0.0254 / hour / squareFoot / fahrenheit), 1e-6);
        Assert.Equal(212, us.Temperature.Convert(100), 1e-9);
    }

    [Theory]
    [InlineData(1.71349, 1.5521, 1.8876, "1.71 W/m²K (1.55 to 1.89)")]
    [InlineData(0.17349, 0.1652, 0.1821, "0.173 W/m²K (0.165 to 0.182)")]
    [InlineData(2.3456, 0.04321, 31.77, "2.3 W/m²K (0.043 to 32)")]
    [InlineData(1.23456, 1.23451, 1.23461, "1.23 W/m²K (1.23 to 1.23)")]
    public void Figures_keep_the_digits_that_their_interval_supports(double estimate, double lower, double upper, string expected) =>
        Assert.Equal(expected, Units.Si.U.WithRange(new(estimate, lower, upper)));

    [Theory]
    [InlineData("Column 'interiorHeatFlux' was taken as interiorHeatFlux. Set channels to overrule this.", "Column 'interiorHeatFlux' was taken as the inside heat flux.")]
    [InlineData("exteriorHeatFlux is 1.5 W/m2 off. Set channels.x.scale to -1. Check it.", "The outside heat flux is 1.5 W/m² off. Check it.")]
    public void A_warning_loses_only_its_jargon(string warning, string expected) => Assert.Equal(expected, Labels.ForClient(warning));

    [Theory]
    [InlineData(Verdict.Reliable, ResultScope.WholeWall, "U-value is 0.46 W/m²K", "inconclusive")]
    [InlineData(Verdict.Reliable, ResultScope.InsulationSystem, "R-value is 2.00 m²K/W", "U-value")]
    [InlineData(Verdict.LowerBound, ResultScope.WholeWall, "at least 1.80 m²K/W", "2.00")]
    [InlineData(Verdict.Inconclusive, ResultScope.WholeWall, "do not rely", "reliable")]
    public void The_sentence_claims_no_more_than_the_verdict(Verdict verdict, ResultScope scope, string said, string unsaid)
    {
        var sentence = Units.Si.Sentence(new() { RValue = new(2, 1.8, 2.2), UValue = new(0.46, 0.41, 0.52), Verdict = verdict, Scope = scope, Details = "" });

        Assert.Contains(said, sentence, StringComparison.Ordinal);
        Assert.DoesNotContain(unsaid, sentence, StringComparison.Ordinal);
    }
}
