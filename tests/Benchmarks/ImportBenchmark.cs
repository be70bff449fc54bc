using System.Text;
using Wallflux.Infrastructure.Importing;
using Wallflux.Infrastructure.Tests.Importing;

namespace Wallflux.Benchmarks;

/// <summary>Imports a simulated record of three channels at one second, in each kind of file.</summary>
internal static class ImportBenchmark
{
    private static readonly DateTime Start = new(2025, 1, 6);
    private static readonly string[] Names = ["T_si", "T_se", "q_si"];

    public static void Run(string[] kinds)
    {
        Console.WriteLine("kind       rows   file MB   seconds   allocated MB   process peak so far MB");
        foreach (var kind in kinds is [] ? ["csv", "gzip", "long", "xlsx"] : kinds)
        {
            foreach (var rows in (int[])[100_000, 1_000_000])
            {
                UploadedFile[] files = [new("export", Write(kind, rows))];
                GC.Collect();
                var runs = kind == "xlsx" ? 1 : 3;
                var before = GC.GetTotalAllocatedBytes();
                var seconds = Timing.Seconds(() => Importer.Import(files, new(), CancellationToken.None), runs);
                var allocated = (GC.GetTotalAllocatedBytes() - before) / 1e6 / (runs + 1);
                Console.WriteLine($"{kind,-5} {rows,9:N0} {files[0].Content.Length / 1e6,9:F1} {seconds,9:F2} {allocated,14:F0} {Timing.PeakMegabytes(),24:F0}");
            }
        }
    }

    private static byte[] Write(string kind, int rows) => kind switch
    {
        "csv" => Text("time,T_si,T_se,q_si", rows, row => $"{Start.AddSeconds(row):s},{Reading(row, 0):F2},{Reading(row, 1):F2},{Reading(row, 2):F2}"),
        "gzip" => Packed.Gzip(Write("csv", rows)),
        "long" => Text("time,name,value", rows, row => $"{Start.AddSeconds(row / 3):s},{Names[row % 3]},{Reading(row / 3, row % 3):F2}"),
        "xlsx" => Packed.Xlsx(false, ("Data", Enumerable.Range(0, rows)
            .Select(row => new object[] { (Start.AddSeconds(row).ToOADate(), Packed.DateTimeFormat), Reading(row, 0), Reading(row, 1), Reading(row, 2) }).Prepend(["time", .. Names]))),
        _ => throw new ArgumentException($"No kind of file is called {kind}.", nameof(kind)),
    };

    private static double Reading(int second, int channel) =>
        Math.Round((channel == 1 ? 4 : 20) + ((channel + 1) * Math.Sin(second * Math.Tau / 86_400)) + (0.05 * Math.Sin(second * (channel + 1.7))), 2);

    private static byte[] Text(string header, int rows, Func<int, string> line)
    {
        using var text = new MemoryStream();
        foreach (var next in Enumerable.Range(0, rows).Select(line).Prepend(header))
            text.Write(Encoding.UTF8.GetBytes(next + "\n"));
        return text.ToArray();
    }
}
