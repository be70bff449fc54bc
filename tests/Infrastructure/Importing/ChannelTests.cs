using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing;
using static Wallflux.Infrastructure.Tests.Importing.Imports;

namespace Wallflux.Infrastructure.Tests.Importing;

public sealed class ChannelTests
{
    [Theory]
    [InlineData("T_si,T_se,q_si", false)]
    [InlineData("Tsi,TSE,qin", false)]
    [InlineData("T_int,T_ext,Q_in", false)]
    [InlineData("Inside surface temperature,Outside wall temp (north side),Heat flux", false)]
    [InlineData("Temperature (in),Temperature (out),HF1_Avg", false)]
    [InlineData("T_i,T_e,q", true)]
    [InlineData("interiorAirTemperature,exteriorAirTemperature,interiorHeatFlux", true)]
    [InlineData("Room temperature,Outside temperature,Heat Flux", true)]
    public void Usual_headings_give_roles_and_each_guess_is_reported(string header, bool air)
    {
        var imported = Read(Timed(header, "20,4,11", "21,5,12"));

        Assert.Equal(air ? [ChannelRole.InteriorAirTemperature, ChannelRole.ExteriorAirTemperature, Flux] : [Inside, Outside, Flux], imported.Columns.Select(column => column.Role));
        Assert.Equal(3, imported.Codes().Count(code => code == "roleGuessed"));
    }

    [Theory]
    [InlineData("T_si,T_se,HF1,HF2")]
    [InlineData("CH1,CH2,CH3,CH4")]
    [InlineData("T_si_Max,T_se,q_si,Battery")]
    public void Without_a_safe_guess_the_error_proposes_channels_that_work(string header)
    {
        var text = Timed(header, "20,4,11,13", "21,5,12,13");

        var proposal = Assert.IsType<Dictionary<string, Dictionary<string, string>>>(Refused("channelsNeeded", text).Extensions["channels"]);

        var options = Mapping([.. proposal.Select(pair => (Enum.Parse<ChannelRole>(pair.Key, true), new ChannelMapping(pair.Value["column"])))]);
        Assert.Equal([Flux, Inside, Outside], Read(text, options).Record.Roles);
    }

    [Fact]
    public void A_complete_spec_stops_guessing_and_matches_headings_tolerantly()
    {
        var options = Mapping((Flux, new("plate a", Scale: -1)), (Inside, new("T_SI")), (Outside, new("column 3")));

        var imported = Read(Timed("T_si [K],x,Plate  A (W/m²),q_se", "273.15,4,-11,1", "273.15,5,-12,1"), options);

        Assert.Equal([Flux, Inside, Outside], imported.Record.Roles);
        Assert.Equal([11, 12], imported.Values());
        Assert.Equal([0, 0], imported.Values(Inside));
        Assert.Empty(imported.Warnings);
    }

    [Fact]
    public void A_record_that_lacks_a_role_is_imported_with_a_warning()
    {
        var imported = Read(Timed("a,b", "20,4", "21,5"), Mapping((Inside, new("a"))));

        Assert.Equal([Inside], imported.Record.Roles);
        Assert.Contains("roleMissing", imported.Codes());
    }

    [Theory]
    [InlineData("columnNotFound", "a,b")]
    [InlineData("ambiguousColumn", "q,q")]
    public void A_spec_column_must_fit_one_heading(string code, string header) => Refused(code, Timed(header, "20,4", "21,5"), Mapping((Flux, new("q"))));

    [Theory]
    [InlineData("T_si (°F)", 68, 20)]
    [InlineData("T_si_degF", 68, 20)]
    [InlineData("\"T_si, °F (S/N: 12)\"", 68, 20)]
    [InlineData("T_si in °F", 68, 20)]
    [InlineData("T_si / K", 293.15, 20)]
    [InlineData("T_si", 293.15, 20)]
    [InlineData("q_si [Btu/(h·ft²)]", 10, 31.5459)]
    [InlineData("q_si Btu/h ft2", 10, 31.5459)]
    [InlineData("q_si (kW m-2)", 0.01, 10)]
    [InlineData("q_si_W_m2", 10, 10)]
    public void Units_in_headings_are_converted(string heading, double reading, double expected)
    {
        var record = Read(Timed(heading, $"{reading}", $"{reading}")).Record;

        Assert.Equal(expected, record[Assert.Single(record.Roles)][0], 1e-4);
    }

    [Fact]
    public void Volts_need_a_sensitivity_or_a_scale()
    {
        var text = Timed("q_si (mV)", "0.6", "1.2");

        Refused("sensitivityNeeded", text);
        Refused("sensitivityNeeded", text, Mapping((Flux, new("q_si", Scale: -1))));
        Assert.Equal(10, Read(text, Mapping((Flux, new("q_si", Sensitivity: 60)))).Values()[0], 1e-12);
        Assert.Equal(12, Read(text, Mapping((Flux, new("q_si", Scale: 20)))).Values()[0], 1e-12);
    }

    [Theory]
    [InlineData("unknownUnit", "q_si (cal/cm2 min)")]
    [InlineData("unknownUnit", "q_si (W/m2/K)")]
    [InlineData("unknownUnit", "q_si W/m2/K")]
    [InlineData("unknownUnit", "T_si °Ra")]
    [InlineData("unknownUnit", "q_si\n,langleys")]
    [InlineData("unitMismatch", "q_si (°C)")]
    public void An_unknown_unit_is_never_taken_as_SI(string code, string heading) => Refused(code, Timed(heading, "1", "2"));

    [Fact]
    public void An_open_circuit_is_missing_and_a_wrong_scale_is_refused()
    {
        Assert.Equal([20, double.NaN, 21], Read(Timed("T_si", "20", "1372", "21")).Values(Inside));
        Refused("implausibleValues", Timed("T_si", "2050", "2060"));
    }
}
