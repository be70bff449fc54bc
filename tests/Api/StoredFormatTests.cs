using CsCheck;
using Hangfire.Storage;
using Microsoft.EntityFrameworkCore;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Persistence;

namespace Wallflux.Api.Tests;

/// <summary>The literals here stand for what customers' databases hold. A test that fails calls for a reader of the old form, not a new literal.</summary>
public sealed class StoredFormatTests
{
    private static readonly DateTimeOffset Start = new(2025, 1, 10, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public void A_record_survives_packing_bit_for_bit() =>
        Assert.All(
            Enumerable.Range(1, 20).Select(seed => Gen.Frequency((9, Gen.Double[-1e6, 1e6]), (1, Gen.Const(double.NaN))).Array[1, 20_000].Generate(new PCG(1, (ulong)seed), null, out _)),
            values =>
            {
                var record = Blobs.UnpackRecord(Blobs.Pack(new WallRecord(Start, 0.1, new Dictionary<ChannelRole, double[]> { [ChannelRole.SolarIrradiance] = values })));
                Assert.Equal((Start, 0.1), (record.Start, record.StepSeconds));
                Assert.Equal(values, record[ChannelRole.SolarIrradiance].ToArray());
            });

    [Fact]
    public void A_stored_record_is_still_read()
    {
        var record = Blobs.UnpackRecord(Convert.FromBase64String("AQscgAAA6bkJMd0IAAAAAADAgkABAAAAEGludGVyaW9ySGVhdEZsdXgCAAAAAAAAAACAOEAAAAAAAAD4fwM="));

        Assert.Equal((Start, 600.0), (record.Start, record.StepSeconds));
        Assert.Equal([24.5, double.NaN], record[ChannelRole.InteriorHeatFlux].ToArray());
    }

    [Fact]
    public void A_stored_spec_is_still_read()
    {
        var survey = CampaignSpec.FromStored("""
            { "protocol": { "kind": "heatedPatch", "heatingStart": "2025-01-10T00:00:00.0000000+00:00", "shape": "disc", "size": 0.6 },
              "wall": { "type": "cavity", "thickness": 0.3, "thicknessTolerance": 0.01, "targetUValue": 0.25,
                        "layers": [{ "name": "brick", "thickness": 0.1, "conductivity": 0.7, "density": 1800, "specificHeat": 900, "thicknessTolerance": 0.002 }] },
              "sensors": { "fluxGainUncertainty": 0.03, "temperatureOffsetUncertainty": 0.2, "plateResistance": 0.006 }, "addedLater": 1 }
            """).ToSurvey(new(Start, 1, new Dictionary<ChannelRole, double[]> { [ChannelRole.InteriorHeatFlux] = [1] }));

        Assert.Equal(new(ProtocolKind.HeatedPatch, Start, PatchShape.Disc, 0.6), survey.Protocol);
        Assert.Equal((WallType.Cavity, 0.3, 0.01, 0.25), (survey.Wall.Type, survey.Wall.Thickness, survey.Wall.ThicknessTolerance, survey.Wall.TargetUValue));
        Assert.Equal([new("brick", 0.1, 0.7, 1.62e6, 0.002)], survey.Wall.Layers);
        Assert.Equal(new(0.03, 0.2, 0.006), survey.Sensors);
    }

    [Fact]
    public void A_queued_job_still_finds_its_method()
    {
        var queued = new InvocationData(
            "Wallflux.Workers.EstimationJob, Wallflux.Workers",
            "RunAsync",
            """["System.Boolean, mscorlib","System.Threading.CancellationToken, mscorlib"]""",
            """["true",null]""");

        Assert.Equal(true, queued.DeserializeJob().Args[0]);
    }

    [Fact]
    public void The_migrations_match_the_model()
    {
        using var db = new WallfluxDb(new DbContextOptionsBuilder<WallfluxDb>().UseNpgsql().Options);

        Assert.False(db.Database.HasPendingModelChanges());
    }
}
