using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using MathNet.Numerics;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Domain.Physics;
using Wallflux.Domain.Simulation;
using Wallflux.Tests.Support;
using static Wallflux.Domain.Campaigns.ChannelRole;
using Series = Wallflux.Domain.Campaigns.Series;

namespace Wallflux.Domain.Tests.Simulation;

public sealed class SimulatorTests(ITestOutputHelper output)
{
    private static readonly DateTimeOffset Start = new(2026, 1, 12, 0, 0, 0, TimeSpan.Zero);
    private static readonly double[][] Insulated = [[0.013, 0.25, 8e5], [0.1, 0.035, 3e4], [0.2, 1.8, 2e6]];

    [Fact]
    public void A_step_in_the_room_matches_the_semi_infinite_solid()
    {
        var record = Run(Still([[1, 1, 2e6]], new(ProtocolKind.HeatedRoom, Start.AddSeconds(90)), 60, 720) with { Heating = new() { AirRise = 10, TimeConstantSeconds = 0 } });

        // The heat taken up through a film h is the integral of h dT exp(x^2) erfc(x), x = h sqrt(t) / effusivity.
        static double Heat(double seconds) => Math.Sqrt(Math.Max(seconds - 90, 0) / 2e6) / 0.13 is var x
            ? 10 * 0.13 * 2e6 * (Math.Exp(x * x) * SpecialFunctions.Erfc(x) - 1 + 2 * x / Math.Sqrt(Math.PI)) : 0;
        Within(0.02, "step, W/m2", Enumerable.Range(0, 720).Select(i => record[InteriorHeatFlux][i] - (Heat(60 * i + 60) - Heat(60 * i)) / 60));
    }

    [Fact]
    public void A_heated_disc_matches_the_semi_infinite_solid()
    {
        const double radius = 0.3, film = 0.13;
        var record = Run(Still([[1, 1, 2e6]], new(ProtocolKind.HeatedPatch, Start, PatchShape.Disc, 2 * radius), 60, 1440));

        // Green's function: the half-space's under a film, times the share of a lateral Gaussian that lies within the disc. Time is u^2.
        static double Kernel(double u) => u / film / Math.Sqrt(2e6) is var x
            ? 2 * 400 / Math.Sqrt(2e6) * (1 / Math.Sqrt(Math.PI) - x * Math.Exp(x * x) * SpecialFunctions.Erfc(x)) * (1 - Math.Exp(-radius * radius * 2e6 / (4 * u * u))) : 0;
        Within(0.02, "disc, K", Enumerable.Range(1, 143).Select(i =>
            record[InteriorSurfaceTemperature][10 * i] - 20 - Integrate.GaussLegendre(Kernel, 0, Math.Sqrt(600 * i + 30), 64)));
    }

    [Fact]
    public void A_square_patch_matches_the_cosine_series_on_a_finite_wall()
    {
        const double width = 4, side = 0.6;
        Layer[] layers = [Layer.Film(0.13), .. Insulated.Select(layer => Layer.Of(layer[0], layer[1], layer[2])), Layer.Film(0.04)];
        var record = Run(Still(Insulated, new(ProtocolKind.HeatedPatch, Start, PatchShape.Square, side), 60, 1440));

        // Sigma factors of high order remove the ringing from the patch's edge.
        var modes = Enumerable.Range(0, 80).Select(n => (Alpha: Math.Tau * n / width, Weight: n == 0 ? side / width
            : 2 * Math.Sin(Math.PI * n * side / width) / (Math.PI * n) * Math.Exp(-20 * Math.Pow(n / 80.0, 6)))).ToArray();
        Complex Flux(Complex s) => modes.SelectMany(x => modes.Select(y => x.Weight * y.Weight * Quadrupole.Of(layers, s, x.Alpha * x.Alpha + y.Alpha * y.Alpha).InnerAdmittance))
            .Aggregate(Complex.Add) * 400 * 0.13 / s;
        Within(0.05, "square, W/m2", ((int[])[20, 60, 240, 720, 1439]).Select(i => record[InteriorHeatFlux][i] - Talbot(Flux, 60 * i + 30)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Weather_and_sun_on_a_random_wall_match_finite_elements(int seed)
    {
        var random = new RandomStream(seed);
        double[][] layers = [.. Enumerable.Range(0, 3).Select(_ => new[] { random.Uniform(0.02, 0.15), Math.Exp(random.Uniform(-3.3, 0.7)), Math.Exp(random.Uniform(10.5, 14.5)) })];
        var scenario = Still(layers, Protocol.Passive, 600, 288) with
        {
            Weather = new() { Sunshine = 0.7 },
            Room = new() { Setback = 3 },
            Surfaces = new() { Facing = 180 },
            DaysBefore = 3,
            InterfaceAfterLayer = 2,
            Seed = seed,
        };
        var (record, around) = (Run(scenario), Surroundings.Of(scenario, new RandomStream(seed).Fork(-1)));
        double SolAir(double seconds) => around.Outside(seconds) + 0.04 * 0.6 * around.Irradiance(seconds);
        var wall = new FiniteElementWall([Layer.Film(0.13), .. Layer.AllOf(scenario.Wall)!, Layer.Film(0.04)], 40, 15);
        wall.Settle(around.Inside(-3 * 86400), SolAir(-3 * 86400));
        var errors = ((ChannelRole[])[InteriorHeatFlux, ExteriorHeatFlux, InterfaceTemperature, ExteriorSurfaceTemperature]).ToDictionary(role => role, role => record[role].ToArray());
        for (var i = -3 * 5760; i < 288 * 40; i++)
        {
            var (behind, outer) = (wall.TemperatureAfter(2), wall.TemperatureAfter(3));
            var flux = wall.Advance(around.Inside(15.0 * (i + 1)), SolAir(15.0 * (i + 1)));
            double[] values = [flux.Interior, flux.Exterior, (behind + wall.TemperatureAfter(2)) / 2, (outer + wall.TemperatureAfter(3)) / 2];
            foreach (var (error, value) in errors.Values.Zip(values).Where(_ => i >= 0))
                error[i / 40] -= value / 40;
        }

        Assert.True(record[SolarIrradiance].ToArray().Max() > 200);
        foreach (var (role, error) in errors)
            Within(role == ExteriorHeatFlux ? 0.2 : 0.02, $"elements, {role}", error);
    }

    [Fact]
    public void The_shared_patch_cases_are_matched_and_a_one_dimensional_model_is_not()
    {
        var cases = Directory.GetFiles(SharedFiles.PathOf("cases/patch"), "*.json");
        var (patch, flat) = (cases.Select(path => Misfit(path, 0.6)).ToArray(), cases.Select(path => Misfit(path, 10).Flux).ToArray());

        output.WriteLine($"cases in 1D, relative flux: largest difference {flat.Max():G2}, mean {flat.Average():G2}");
        Within(0.02, "cases, relative flux", patch.Select(misfit => misfit.Flux));
        Within(0.2, "cases, K", patch.Select(misfit => misfit.Temperature));
        Assert.True(flat.Average() > 3 * patch.Average(misfit => misfit.Flux));
    }

    [Fact]
    public void The_sun_stands_where_the_almanac_has_it()
    {
        // At the June solstice the noon altitude is 90 - latitude + 23.44 degrees; in early November the sun runs 16.4 minutes fast.
        var (june, november) = (Sun.At(new(2025, 6, 21, 11, 2, 0, TimeSpan.Zero), 50, 15), Sun.At(new(2025, 11, 3, 11, 43, 36, TimeSpan.Zero), 50, 0));

        Assert.Equal(63.44, double.RadiansToDegrees(june.Altitude), 0.02);
        Assert.Equal(180, double.RadiansToDegrees(november.Bearing), 0.05);
        Assert.InRange(double.RadiansToDegrees(Sun.At(new(2025, 3, 20, 6, 8, 0, TimeSpan.Zero), 50, 0).Bearing), 89.5, 90.5);
        Assert.Equal(800 * Math.Sqrt(0.75) + 50 + 0.1 * (100 + 400), new Sun(Math.PI / 6, Math.PI).OnWall(180, 800, 100, 0.2), 1e-9);
        Assert.Equal(50, new Sun(Math.PI / 6, Math.PI).OnWall(0, 800, 100, 0), 1e-9);
    }

    [Fact]
    public void Readings_carry_the_stated_gain_offset_and_noise()
    {
        var exact = Still(Insulated, new(ProtocolKind.HeatedPatch, Start, PatchShape.Square, 0.6), 60, 4000) with { Heating = new() { Hours = 8 } };
        var (clean, noisy) = (Run(exact), new Simulator(exact with { Sensors = new() { FluxGainUncertainty = 0.1, TemperatureOffsetUncertainty = 0.5 } }).Run());

        Assert.Equal(400, clean[AppliedHeatFlux][479], 1e-6);
        Assert.Equal(0, clean[AppliedHeatFlux][480], 1e-6);
        foreach (var (role, noise) in new[] { (InteriorHeatFlux, 0.2), (InteriorAirTemperature, 0.02) })
        {
            var (gain, offset) = noisy.Errors[role];
            Assert.NotEqual((1, 0), (gain, offset));
            Assert.Equal(noise, Math.Sqrt(Enumerable.Range(0, 4000).Average(i => Math.Pow(noisy.Record[role][i] - gain * clean[role][i] - offset, 2))), 0.05 * noise);
        }
    }

    // Root mean square over hourly means, the flux's relative to its last hour. The logged outer surface is imposed through a film of next to no
    // resistance. The weather before the record is unknown, so its levels in the last 8 hours and before them are fitted to the flux.
    private static (double Flux, double Temperature) Misfit(string path, double side)
    {
        double[][] layers = [.. JsonNode.Parse(File.ReadAllText(path))!["truth"]!["layers"]!.AsArray().Select(layer => layer!.AsArray().Select(value => (double)value!).ToArray())];
        var rows = File.ReadLines(Path.ChangeExtension(path, "csv")).Skip(1).Select(line => line.Split(',')).ToArray();
        double[] Logged(int column, int block) => Series.BlockMeans([.. rows.Select(row => double.Parse(row[column], CultureInfo.InvariantCulture))], block);
        var outer = Logged(2, 4);
        double[] Hourly(double earlier, double recent)
        {
            double[] outside = [.. Enumerable.Repeat(outer[0] + earlier, 30), .. Enumerable.Repeat(outer[0] + recent, 240), .. outer];
            var record = Run(Still(layers, new(ProtocolKind.HeatedPatch, Start.AddHours(1), PatchShape.Square, side), 3600, rows.Length / 120) with
            {
                Surfaces = new() { InteriorResistance = 1 / 7.7, ExteriorResistance = 1e-5, SolarAbsorptance = 0 },
                Weather = new() { Series = new() { StepSeconds = 120, HoursBefore = 9 - 1 / 60.0, ExteriorAirTemperature = outside } },
                DaysBefore = 8.5 / 24,
            });
            return [.. record[InteriorHeatFlux], .. record[InteriorSurfaceTemperature]];
        }

        var (flux, plain) = (Logged(3, 120), Hourly(0, 0));
        var misfit = flux.Concat(Logged(1, 120)).Zip(plain, (logged, modelled) => logged - modelled).ToArray();
        double[][] pasts = [.. Hourly(1, 0).Zip(Hourly(0, 1), plain).Select(hour => new[] { hour.First - hour.Third, hour.Second - hour.Third })];
        var levels = Fit.MultiDim(pasts[..flux.Length], misfit[..flux.Length]);
        var squares = misfit.Zip(pasts, (value, past) => Math.Pow(value - levels[0] * past[0] - levels[1] * past[1], 2)).ToArray();
        return (Math.Sqrt(squares[..flux.Length].Average()) / flux[^1], Math.Sqrt(squares[flux.Length..].Average()));
    }

    private static WallRecord Run(Scenario scenario) => new Simulator(scenario).Run().Record;

    private static Scenario Still(double[][] layers, Protocol protocol, double step, int rows) => new(
        new(layers: [.. layers.Select(layer => new LayerDescription(null, layer[0], layer[1], layer[2]))]), protocol, Start, step, rows, Enum.GetValues<ChannelRole>())
    {
        Weather = new() { MeanTemperature = 20, DailyAmplitude = 0, Variability = 0 },
        Surfaces = new() { SolarAbsorptance = 0 },
        Sensors = new() { TemperatureNoise = 0, FluxNoise = 0 },
        DaysBefore = 0,
    };

    // The inverse Laplace transform on Talbot's fixed contour.
    private static double Talbot(Func<Complex, Complex> transform, double time)
    {
        const int nodes = 14;
        var r = 0.4 * nodes / time;
        return r / nodes * (Math.Exp(r * time) * transform(r).Real / 2 + (
            from k in Enumerable.Range(1, nodes - 1)
            let theta = k * Math.PI / nodes
            let cot = 1 / Math.Tan(theta)
            let s = r * theta * new Complex(cot, 1)
            select (Complex.Exp(s * time) * transform(s) * new Complex(1, theta + (theta * cot - 1) * cot)).Real).Sum());
    }

    private void Within(double tolerance, string what, IEnumerable<double> differences)
    {
        var sizes = differences.Select(Math.Abs).ToArray();
        output.WriteLine($"{what}: largest difference {sizes.Max():G2}, mean {sizes.Average():G2}");
        Assert.All(sizes, size => Assert.True(size <= tolerance, $"{what}: {size}"));
    }
}
