using System.IO.Compression;
using System.Runtime.InteropServices;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Infrastructure.Persistence;

/// <summary>
/// Packs series without loss: one byte of layout version, then a Brotli stream of little-endian fields.
/// Stored blobs are never rewritten, so a new layout takes a new version and keeps the reader of the old.
/// </summary>
public static class Blobs
{
    private const byte Layout = 1;

    public static byte[] Pack(WallRecord record) => Pack(writer =>
    {
        writer.Write(record.Start.UtcTicks);
        writer.Write(record.StepSeconds);
        writer.WriteList(record.Roles, role =>
        {
            writer.Write(role.Key());
            writer.WriteSeries(record[role]);
        });
    });

    public static WallRecord UnpackRecord(byte[] blob) => Unpack(blob, reader => new WallRecord(
        reader.ReadTime(), reader.ReadDouble(), reader.ReadList(() => (reader.ReadRole(), reader.ReadSeries())).ToDictionary()));

    public static byte[] Pack(FittedSeries fit) => Pack(writer =>
    {
        writer.Write(fit.Start.UtcTicks);
        writer.Write(fit.StepSeconds);
        writer.WriteList(fit.Channels, channel =>
        {
            writer.Write(channel.Role.Key());
            writer.WriteSeries(channel.Measured);
            writer.WriteSeries(channel.Modelled);
        });
    });

    public static FittedSeries UnpackFit(byte[] blob) => Unpack(blob, reader => new FittedSeries(
        reader.ReadTime(), reader.ReadDouble(), reader.ReadList(() => new FittedChannel(reader.ReadRole(), reader.ReadSeries(), reader.ReadSeries()))));

    public static byte[] Pack(PosteriorDraws draws) => Pack(writer =>
    {
        writer.Write(draws.Chains);
        writer.WriteList(draws.Columns, column =>
        {
            writer.Write(column.Name);
            writer.Write(column.Unit);
            writer.WriteSeries(column.Values);
        });
    });

    public static PosteriorDraws UnpackDraws(byte[] blob) => Unpack(blob, reader => new PosteriorDraws(
        reader.ReadInt32(), reader.ReadList(() => new DrawColumn(reader.ReadString(), reader.ReadString(), reader.ReadSeries()))));

    private static byte[] Pack(Action<BinaryWriter> write)
    {
        using var blob = new MemoryStream();
        blob.WriteByte(Layout);
        using (var writer = new BinaryWriter(new BrotliStream(blob, new BrotliCompressionOptions { Quality = 3 })))
            write(writer);
        return blob.ToArray();
    }

    private static T Unpack<T>(byte[] blob, Func<BinaryReader, T> read)
    {
        if (blob[0] != Layout)
            throw new InvalidDataException($"The stored series has layout {blob[0]}, which this version cannot read. Upgrade Wallflux.");
        using var reader = new BinaryReader(new BrotliStream(new MemoryStream(blob, 1, blob.Length - 1), CompressionMode.Decompress));
        return read(reader);
    }

    private static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            write(item);
    }

    private static T[] ReadList<T>(this BinaryReader reader, Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];

    private static void WriteSeries(this BinaryWriter writer, ReadOnlySpan<double> values)
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    private static double[] ReadSeries(this BinaryReader reader)
    {
        var values = new double[reader.ReadInt32()];
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private static DateTimeOffset ReadTime(this BinaryReader reader) => new(reader.ReadInt64(), TimeSpan.Zero);

    private static ChannelRole ReadRole(this BinaryReader reader) => Enum.Parse<ChannelRole>(reader.ReadString(), ignoreCase: true);
}
