using System.Text;
using Wallflux.Domain.Campaigns;
using Wallflux.Infrastructure.Importing;

namespace Wallflux.Infrastructure.Tests.Importing;

/// <summary>Short ways to import a fixture.</summary>
internal static class Imports
{
    public const ChannelRole Flux = ChannelRole.InteriorHeatFlux;
    public const ChannelRole Inside = ChannelRole.InteriorSurfaceTemperature;
    public const ChannelRole Outside = ChannelRole.ExteriorSurfaceTemperature;
    public const string Header = "time,T_si,T_se,q_si\n";

    public static ImportedRecord Read(byte[] content, ImportOptions? options = null) =>
        Importer.Import([new("export", content)], options ?? new(), TestContext.Current.CancellationToken);

    public static ImportedRecord Read(string text, ImportOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static ImportException Refused(string code, string text, ImportOptions? options = null)
    {
        var fault = Assert.Throws<ImportException>(() => Read(text, options));
        Assert.Equal(code, fault.Code);
        return fault;
    }

    /// <summary>A file with these stamps, whose flux counts the rows from 1.</summary>
    public static string Stamped(IEnumerable<string> stamps) =>
        "time;T_si;T_se;q_si\n" + string.Concat(stamps.Select((stamp, row) => $"{stamp};20.5;4.5;{row + 1}\n"));

    /// <summary>A file with these rows of readings, ten minutes apart.</summary>
    public static string Timed(string header, params string[] rows) =>
        $"time,{header}\n" + string.Concat(rows.Select((row, index) => $"{new DateTime(2025, 1, 20).AddMinutes(10 * index):s},{row}\n"));

    public static ImportOptions Mapping(params (ChannelRole Role, ChannelMapping Mapping)[] channels) => new() { Channels = channels.ToDictionary() };

    public static double[] Values(this ImportedRecord imported, ChannelRole role = Flux) => imported.Record[role].ToArray();

    public static IEnumerable<string> Codes(this ImportedRecord imported) => imported.Warnings.Select(warning => warning.Code);
}
