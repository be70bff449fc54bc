using System.Text.Json.Nodes;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Persistence;
using Wallflux.Tests.Support;
using static Wallflux.Domain.Campaigns.ChannelRole;
using static Wallflux.Infrastructure.Tests.Importing.Imports;

namespace Wallflux.Infrastructure.Tests.Importing;

public sealed class ReviewTests
{
    [Theory]
    [InlineData("Wärmestromdichte", Flux)]
    [InlineData("Waermestromdichte aussen", ExteriorHeatFlux)]
    [InlineData("W?rmestrom", Flux)]
    [InlineData("Innenoberflachentemperatur", Inside)]
    [InlineData("Außenluft", ExteriorAirTemperature)]
    [InlineData("Raumtemperatur", InteriorAirTemperature)]
    [InlineData("TempÃ©rature de l'air extÃ©rieur", ExteriorAirTemperature)]
    [InlineData("Température ambiante", InteriorAirTemperature)]
    [InlineData("Temperatura dell'aria interna", InteriorAirTemperature)]
    [InlineData("Radiacion solar", SolarIrradiance)]
    [InlineData("sensor.bedroom_wall_temperature", Inside)]
    [InlineData("sensor.bedroom_outside_wall_temperature", Outside)]
    [InlineData("Taupunkttemperatur innen", null)]
    [InlineData("Luftfeuchte außen", null)]
    public void Headings_are_read_in_five_languages(string heading, ChannelRole? role) =>
        Assert.Equal(role, Read(Timed($"{heading},x", "20,4", "21,5"), Mapping((InterfaceTemperature, new("x")))).Columns[0].Role);

    [Fact]
    public void Fahrenheit_without_a_unit_is_converted_unless_the_spec_says_otherwise()
    {
        var text = Timed("T_si,T_se,q_si", "68,41,11", "68,32,12");

        var imported = Read(text);

        Assert.Equal([5, 0], imported.Values(Outside));
        Assert.Contains("unitGuessed", imported.Codes());
        Assert.Equal([68, 68], Read(text, Mapping((Inside, new("T_si", "C")))).Values(Inside));
        Assert.Contains("unitDoubtful", Read(Timed("T_si (°F),T_se,q_si", "68,41,11", "68,32,12")).Codes());
    }

    [Fact]
    public void The_spec_overrules_a_repair()
    {
        var text = Timed("T_si,T_se,q_si", [.. Enumerable.Range(0, 40).Select(row => row == 20 ? "85,4,11" : "20,4,11")]);

        Assert.Equal(double.NaN, Read(text).Values(Inside)[20]);
        Assert.Equal(85, Read(text, CampaignSpec.FromStored("""{"quality":{"keep":["spikes"]}}""").ToImportOptions()).Values(Inside)[20]);
    }

    [Fact]
    public void Sound_simulated_cases_raise_no_sensor_fault()
    {
        var found = (
            from path in Directory.GetFiles(SharedFiles.PathOf("cases"), "*.csv", SearchOption.AllDirectories)
            let spec = CampaignSpec.FromStored(JsonNode.Parse(File.ReadAllText(Path.ChangeExtension(path, "json")))!["spec"]!.ToJsonString())
            from warning in Read(File.ReadAllBytes(path), spec.ToImportOptions()).Warnings
            select (path, warning)).ToList();

        Assert.All(found, entry => Assert.Matches("sunOnSensor|smallTemperatureDifference", entry.warning.Code));
    }

    [Fact]
    public void Air_and_surface_are_told_apart_where_the_headings_do_not_say() => Assert.All(Directory.GetFiles(SharedFiles.PathOf("cases/passive"), "*.csv"), path =>
    {
        var text = File.ReadAllText(path);

        var imported = Read(text.Replace("T_i,T_e", "T_in,T_out").Replace("T_si,T_se", "T_in,T_out"));

        Assert.Equal(Read(text).Record.Roles, imported.Record.Roles);
        Assert.Contains("airOrSurface", imported.Codes());
    });

    [Theory]
    [InlineData("ucl-owall/DataOWall.csv", "Q_in", "T_int", "T_ext", false)]
    [InlineData("greenteg/1.csv", "Heat Flux", "T1", "T2", false)]
    [InlineData("greenteg/3.csv", "Heat Flux", "T1", "T2", false)]
    [InlineData("greenteg/5.csv", "Heat Flux", "T1", "T2", true)]
    [InlineData("zagreb-concrete/beton_zima.dat", "HF1", "T11", "T21", false)]
    [InlineData("zagreb-concrete/beton_ljeto2.dat", "HF1", "T11", "T21", false)]
    [InlineData("zagreb-concrete/beton_prijelazno.dat", "HF1", "T11", "T21", false)]
    [InlineData("zagreb-concrete/beton_zima.dat", "HF2", "DT1temp", "DT2temp", false)]
    [InlineData("zagreb-concrete/beton_ljeto2.dat", "HF2", "DT1temp", "DT2temp", false)]
    [InlineData("zagreb-concrete/beton_prijelazno.dat", "HF2", "DT1temp", "DT2temp", false)]
    public void Measured_records_need_no_repair(string file, string flux, string inside, string outside, bool takenDown)
    {
        var options = Mapping((Flux, new(flux)), (InteriorAirTemperature, new(inside)), (ExteriorAirTemperature, new(outside)));

        var imported = Read(File.ReadAllBytes(SharedFiles.PathOf($"real/{file}")), options);

        Assert.DoesNotContain(imported.Warnings, warning => warning.Message.Contains("quality.keep") || warning.Code is "reversedPlate" or "sidesSwapped" or "stuckSensor");
        Assert.Equal(takenDown, imported.Warnings.Any(warning => warning.Code == "sensorsTakenDown" && warning.From == imported.Record.End));
    }

    [Fact]
    public void The_UCL_temperatures_are_of_surfaces() =>
        Assert.Equal([Flux, ExteriorHeatFlux, Inside, Outside], Read(File.ReadAllBytes(SharedFiles.PathOf("real/ucl-owall/DataOWall.csv"))).Record.Roles);
}
