using System.Globalization;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Inference;
using Wallflux.Tests.Support;

namespace Wallflux.Benchmarks;

internal static class LayeredValidation
{
    public static void Calibrate(string[] args)
    {
        var walls = args is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : 200;
        var ranks = Enumerable.Range(1, walls).Select(seed => Calibration.Rank(seed, hours: 48)).ToArray();
        Console.WriteLine($"Ranks of the true R, by tenths: {string.Join(' ', Calibration.Histogram(ranks, 10))}");
        Console.WriteLine($"Uniform: p = {Calibration.UniformityP(ranks, 10):0.000}. Inside the 95 % interval: {ranks.Count(rank => rank is >= 0.025 and <= 0.975)} of {walls}");
    }

    public static void SensorErrors(string[] args)
    {
        var (random, sensors, cases) = (new RandomStream(1), Sensors.Typical, ValidationCase.In(args[0]));
        var inside = cases.Count(each =>
        {
            var survey = each.FirstHours(72).Survey;
            var errors = survey.Record.Roles.ToDictionary(role => role, _ => random.Normal());
            var record = survey.Record.Changed((role, _, value) =>
                role.IsTemperature() ? value + sensors.TemperatureOffsetUncertainty * errors[role] : value * (1 + sensors.FluxGainUncertainty * errors[role]));
            return each.IsInside(SimulatedWalls.RunLayered(survey with { Record = record, Sensors = sensors }).Result);
        });
        Console.WriteLine($"The full interval holds the truth in {inside} of {cases.Length} cases.");
    }
}
