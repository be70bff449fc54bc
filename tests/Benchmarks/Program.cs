using Wallflux.Benchmarks;
using Wallflux.Benchmarks.Load;

(string Name, string Usage, Action<string[]> Run)[] commands =
[
    ("layered", "time, memory and mixing of whole estimations, and the likelihood against finite elements", _ => LayeredBenchmark.Run()),
    ("scaling", "layered's cost against duration, rows and cores, and its kernel against the core's peak", _ => ScalingBenchmark.Run()),
    ("lumped", "CSV  effective samples per second of the two-mass posterior on a two-plate record", LumpedBenchmark.Run),
    ("overhead", "what HTTP, the queue and the database add to an estimation", _ => OverheadBenchmark.Run()),
    ("kernels", "the hot kernels under BenchmarkDotNet", _ => BenchmarkDotNet.Running.BenchmarkRunner.Run<KernelBenchmarks>()),
    ("calibration", "[WALLS]  simulation-based calibration of layered", LayeredValidation.Calibrate),
    ("methods", "FOLDER  every method on the suites of cases in a folder", MethodTable.Print),
    ("forecast", "FOLDER  the forecast of how long a test needs, on a folder of week-long cases", ForecastValidation.Run),
    ("sensor-errors", "FOLDER  coverage of layered on a folder of cases, with gains and offsets applied", LayeredValidation.SensorErrors),
    ("multi-fidelity", "time, memory and meta-model error of whole estimations", _ => MultiFidelityBenchmark.Run()),
    ("import", "[csv|gzip|long|xlsx ...]  time and memory of importing 100,000 and 1,000,000 rows", ImportBenchmark.Run),
    ("load", "[CAMPAIGNS]  500 uploads through an API and two workers on loopback, one of which is killed", LoadRun.Run),
];

if (args is [var name, .. var rest] && commands.Any(command => command.Name == name))
{
    commands.First(command => command.Name == name).Run(rest);
    return Environment.ExitCode;
}

Console.Error.WriteLine("Usage: dotnet run --project tests/Benchmarks -c Release -- COMMAND");
foreach (var command in commands)
    Console.Error.WriteLine($"  {command.Name,-15} {command.Usage}");
return 2;
