using System.Globalization;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Methods;
using Wallflux.Tests.Support;
using static Wallflux.Domain.Campaigns.ChannelRole;

namespace Wallflux.Domain.Tests.Layered;

public class MeasuredWallTests
{
    [Theory]
    [InlineData(FittedFluxes.Both)]
    [InlineData(FittedFluxes.Interior)]
    public void The_london_brick_wall_comes_within_five_percent_of_the_published_value(FittedFluxes fluxes)
    {
        var record = Read("real/ucl-owall/DataOWall.csv", 3, 300, new() { [InteriorHeatFlux] = 1, [ExteriorHeatFlux] = 2, [InteriorSurfaceTemperature] = 3, [ExteriorSurfaceTemperature] = 4 });

        var result = SimulatedWalls.RunLayered(new(record), new() { Fluxes = fluxes }).Result;

        Assert.Equal(0.426, result.RValue.Estimate, 0.05 * 0.426);
    }

    [Fact]
    public void One_concrete_wall_gives_intervals_that_overlap_across_three_seasons_and_two_plates()
    {
        var intervals =
            from season in (string[])["zima", "ljeto2", "prijelazno"]
            from plate in Enumerable.Range(0, 2)
            let columns = new Dictionary<ChannelRole, int> { [InteriorHeatFlux] = 5 + plate, [InteriorAirTemperature] = 1 + 2 * plate, [ExteriorAirTemperature] = 2 + 2 * plate }
            select SimulatedWalls.RunLayered(new(Read($"real/zagreb-concrete/beton_{season}.dat", 2, 60, columns))).Result.UValue;

        var all = intervals.ToArray();

        Assert.True(all.Max(u => u.Lower) < all.Min(u => u.Upper), string.Join('\n', all.AsEnumerable()));
    }

    private static WallRecord Read(string path, int headerRows, double step, Dictionary<ChannelRole, int> columns)
    {
        var rows = File.ReadLines(SharedFiles.PathOf(path)).Skip(headerRows).Select(line => line.Split(',')).ToArray();
        return new(
            DateTimeOffset.Parse(rows[0][0] + "Z", CultureInfo.InvariantCulture),
            step,
            columns.ToDictionary(column => column.Key, column => rows.Select(row => double.Parse(row[column.Value], CultureInfo.InvariantCulture)).ToArray()));
    }
}
