using System.Text;

namespace Wallflux.Infrastructure.Importing.Channels;

internal enum Quantity
{
    Temperature,
    HeatFlux,
    Voltage,
}

/// <summary>A reading becomes (reading - Zero) * Factor, in degrees C, W/m2 or microvolts.</summary>
internal sealed record Unit(Quantity Quantity, double Factor, double Zero = 0);

/// <summary>The units that can be converted, in the many ways they are spelled.</summary>
internal static class Units
{
    public static readonly Unit Celsius = new(Quantity.Temperature, 1);
    public static readonly Unit Fahrenheit = new(Quantity.Temperature, 5.0 / 9, 32);
    public static readonly Unit Kelvin = new(Quantity.Temperature, 1, 273.15);
    public static readonly Unit WattsPerSquareMetre = new(Quantity.HeatFlux, 1);

    public static Unit? Find(string text) => Simplify(text) switch
    {
        "c" or "oc" or "celsius" or "centigrade" or "\u2103" => Celsius,
        "f" or "of" or "fahrenheit" or "\u2109" => Fahrenheit,
        "k" or "kelvin" => Kelvin,
        "wm2" or "wsqm" or "wmeter2" or "wmetre2" or "wattm2" or "wattsm2" or "wattsmeter2" => WattsPerSquareMetre,
        "kwm2" => new(Quantity.HeatFlux, 1000),
        "mwm2" => new(Quantity.HeatFlux, 0.001),
        "wcm2" => new(Quantity.HeatFlux, 10_000),
        "mwcm2" => new(Quantity.HeatFlux, 10),
        "wft2" => new(Quantity.HeatFlux, 1 / (0.3048 * 0.3048)),
        "btuhft2" or "btuhrft2" or "btuft2h" or "btuft2hr" or "btuhsqft" or "btuhrsqft" or "btuh1ft2" => new(Quantity.HeatFlux, 1055.05585262 / 3600 / (0.3048 * 0.3048)),
        "kcalhm2" or "kcalm2h" => new(Quantity.HeatFlux, 1.163),
        "v" or "volt" or "volts" or "vdc" => new(Quantity.Voltage, 1e6),
        "mv" or "millivolt" or "millivolts" => new(Quantity.Voltage, 1000),
        "uv" or "microvolt" or "microvolts" => new(Quantity.Voltage, 1),
        _ => null,
    };

    // Keeps the letters and digits. What a wrong code page makes of a degree sign goes with the punctuation.
    private static string Simplify(string text)
    {
        var kept = new StringBuilder();
        foreach (var character in text.ToLowerInvariant())
        {
            if (character is '\u00B2' or '\u00B9' or '\u00B5' or '\u03BC')
                kept.Append(character switch { '\u00B2' => '2', '\u00B9' => '1', _ => 'u' });
            else if (character is not ('\u00BA' or '\u00E2') && char.IsLetterOrDigit(character) || character is '\u2103' or '\u2109')
                kept.Append(character);
        }

        return kept.Replace("degrees", "").Replace("degree", "").Replace("deg", "").Replace("grad", "").Replace("per", "").ToString();
    }
}
