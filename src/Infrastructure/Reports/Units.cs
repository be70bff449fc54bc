using System.Globalization;
using Wallflux.Domain.Campaigns;
using Wallflux.Domain.Results;

namespace Wallflux.Infrastructure.Reports;

/// <summary>A unit in which to show a figure. Every method takes the figure in SI.</summary>
public sealed record DisplayUnit(string Symbol, double Factor = 1, double Offset = 0)
{
    public double Convert(double si) => (si * Factor) + Offset;

    /// <summary>"1.23".</summary>
    public string Number(double si) => Units.Significant(Convert(si));

    /// <summary>"1.23 W/m²K".</summary>
    public string Format(double si) => $"{Number(si)} {Symbol}".TrimEnd();

    /// <summary>"1.23", to the last digit that the interval supports.</summary>
    public string Number(Quantity quantity) => Rounded(quantity.Estimate, quantity);

    /// <summary>"1.23 W/m²K".</summary>
    public string Format(Quantity quantity) => $"{Number(quantity)} {Symbol}".TrimEnd();

    /// <summary>"1.10 to 1.37".</summary>
    public string Range(Quantity quantity) => $"{Rounded(quantity.Lower, quantity)} to {Rounded(quantity.Upper, quantity)}";

    /// <summary>"1.23 W/m²K (1.10 to 1.37)".</summary>
    public string WithRange(Quantity quantity) => $"{Format(quantity)} ({Range(quantity)})";

    // Two figures of the interval's width (GUM 7.2.6), but two or three of the value itself.
    private string Rounded(double si, Quantity quantity)
    {
        var (value, width) = (Convert(si), Math.Abs((quantity.Upper - quantity.Lower) * Factor));
        if (!double.IsFinite(value) || value == 0 || !(width > 0))
            return Units.Significant(value);
        var most = Math.Max(Units.Decimals(value, 2), quantity.Estimate == 0 ? 0 : Units.Decimals(Convert(quantity.Estimate), 3));
        return Units.Fixed(value, Math.Clamp(Units.Decimals(width, 2), Units.Decimals(value, 2), most));
    }
}

/// <summary>SI or US customary units, and figures as people read them.</summary>
public sealed class Units
{
    // NIST SP 811, with the International Table Btu.
    private const double ImperialResistance = 5.678263, ImperialFlux = 1 / 3.154591, ImperialCapacity = 1 / 20441.75, ImperialConductivity = 1 / 0.1442279;

    private Units(bool us)
    {
        Name = us ? "us" : "si";
        R = us ? new("h·ft²·°F/Btu", ImperialResistance) : new("m²K/W");
        U = us ? new("Btu/h·ft²·°F", 1 / ImperialResistance) : new("W/m²K");
        HeatCapacity = us ? new("Btu/ft²·°F", ImperialCapacity) : new("kJ/m²K", 1e-3);
        Flux = us ? new("Btu/h·ft²", ImperialFlux) : new("W/m²");
        Temperature = us ? new("°F", 1.8, 32) : new("°C");
        TemperatureDifference = us ? new("°F", 1.8) : new("K");
        Length = us ? new("in", 1 / 0.0254) : new("mm", 1000);
        Conductivity = us ? new("Btu·in/h·ft²·°F", ImperialConductivity) : new("W/mK");
    }

    public static Units Si { get; } = new(us: false);

    public static Units Us { get; } = new(us: true);

    /// <summary>"si" or "us".</summary>
    public string Name { get; }

    public DisplayUnit R { get; }

    public DisplayUnit U { get; }

    public DisplayUnit HeatCapacity { get; }

    public DisplayUnit Flux { get; }

    public DisplayUnit Temperature { get; }

    public DisplayUnit TemperatureDifference { get; }

    public DisplayUnit Length { get; }

    public DisplayUnit Conductivity { get; }

    /// <summary>SI where no name is given; null for an unknown one.</summary>
    public static Units? Find(string? name) => name?.ToUpperInvariant() switch { null or "" or "SI" => Si, "US" => Us, _ => null };

    public static string Significant(double value, int figures = 3) =>
        !double.IsFinite(value) ? "–" : value == 0 ? "0" : Fixed(value, Decimals(value, figures));

    /// <summary>"12 %", from 0.12.</summary>
    public static string Percent(double share) => Math.Abs(share) < 0.0995 ? $"{Fixed(100 * share, 1).Replace(".0", "", StringComparison.Ordinal)} %" : $"{Fixed(100 * share, 0)} %";

    /// <summary>A probability, which is never shown as certain.</summary>
    public static string Chance(double probability) => probability > 0.99 ? "over 99 %" : probability < 0.01 ? "under 1 %" : $"{Fixed(100 * probability, 0)} %";

    public static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{seconds:0.##} s",
        < 7200 => $"{seconds / 60:0.#} min",
        <= 96 * 3600 => $"{seconds / 3600:0.#} h",
        _ => $"{seconds / 86400:0.#} days",
    };

    public static string Time(DateTimeOffset time) => time.UtcDateTime.ToString("d MMM yyyy, HH:mm 'UTC'", CultureInfo.InvariantCulture);

    public DisplayUnit Of(ChannelRole role) => role.IsTemperature() ? Temperature : Flux;

    /// <summary>The result and how far to trust it, in one sentence.</summary>
    public string Sentence(EstimationResult result) => (result.Verdict, result.Scope) switch
    {
        (Verdict.Reliable, ResultScope.WholeWall) =>
            $"The wall's U-value is {U.Format(result.UValue)} (95 % interval {U.Range(result.UValue)}), and the result is reliable.",
        (Verdict.Reliable, _) =>
            $"The inner insulation system's R-value is {R.Format(result.RValue)} (95 % interval {R.Range(result.RValue)}), a reliable result that leaves out the wall behind it.",
        (Verdict.LowerBound, _) =>
            $"The test gives only a limit: the wall's R-value is at least {R.Format(result.RValue.Lower)}, so its U-value is at most {U.Format(result.UValue.Upper)}.",
        (_, ResultScope.WholeWall) =>
            $"The test is inconclusive: it suggests a U-value near {U.Format(result.UValue)} (95 % interval {U.Range(result.UValue)}), but do not rely on that figure.",
        _ => $"The test is inconclusive: it suggests an R-value near {R.Format(result.RValue)} for the inner insulation system alone, but do not rely on that figure.",
    };

    internal static int Decimals(double value, int figures) => figures - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-9);

    internal static string Fixed(double value, int decimals)
    {
        if (Math.Abs(value) >= 1e9 || decimals > 8)
            return value.ToString("0.#e0", CultureInfo.InvariantCulture);
        var step = Math.Pow(10, -decimals);

        // Adding zero turns -0 into 0.
        return ((Math.Round(value / step) * step) + 0.0).ToString($"N{Math.Max(decimals, 0)}", CultureInfo.InvariantCulture);
    }
}
