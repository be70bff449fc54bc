using System.Text;
using System.Text.RegularExpressions;
using Wallflux.Domain.Campaigns;

namespace Wallflux.Infrastructure.Importing.Channels;

/// <param name="Rank">Among headings that suggest one role, the highest rank takes it.</param>
/// <param name="AirRole">The alternative, for a temperature that says neither air nor surface.</param>
internal sealed record RoleGuess(ChannelRole Role, int Rank, ChannelRole? AirRole = null);

/// <summary>What a heading's symbols and words say about its role.</summary>
internal static partial class RoleGuesser
{
    public const int Certain = 4;

    private static readonly Dictionary<string, Sense> Words = new (Sense Sense, string Words)[]
    {
        (Sense.Temperature, "t temp temperature temperatures theta \u03B8 tc temperatur temperaturen temperatura température thermometer"),
        (Sense.Flux, "q hf hfp hfm flux heatflux flow heatflow phi \u03C6 wärmestrom wärmefluss wärmefluß flusso flujo fluxmètre termoflussimetro"),
        (Sense.Inside, "in int inside inner interior internal innen innere innerer intérieur intérieure interne interno interna interiore"),
        (Sense.Outside, "out ext outside outer exterior external außen äußere äußerer extérieur extérieure externe est esterno esterna externo externa"),
        (Sense.Inside | Sense.UsuallyAir, "i indoor indoors"),
        (Sense.Room, "room bedroom kitchen raum zimmer wohnzimmer küche pièce salon chambre stanza soggiorno habitación sala"),
        (Sense.Outside | Sense.UsuallyAir, "e o outdoor outdoors draußen dehors"),
        (Sense.Surface, "s surf surface wall face oberfläche oberflächen wand paroi mur superficie superficiale superficial sup parete muro pared"),
        (Sense.Air, "a air luft aria aire"),
        (Sense.Air | Sense.Ambient, "amb ambient umgebung umgebungs"),
        (Sense.Air | Sense.Room, "ambiante ambiant ambiance ambiente"),
        (Sense.Inside | Sense.Surface, "si is wi"),
        (Sense.Outside | Sense.Surface, "se so es os we wo"),
        (Sense.Inside | Sense.Air, "ai ia"),
        (Sense.Outside | Sense.Air, "ae ao ea oa"),
        (Sense.Interface, "mid middle interface mitte grenzschicht interfaccia interfaz"),
        (Sense.Sun, "solar sol sun irradiance irradiation radiation pyranometer ghi sonne sonnen strahlung einstrahlung solaire rayonnement ensoleillement solare irraggiamento radiazione radiación irradiancia"),
        (Sense.Applied, "applied heater heizung heiz appliqué applicato aplicado"),
        (Sense.None, "heat avg ave average mean smp density sensor plate side of the value global "
            + "wärme dichte mittel mittelwert wert fühler platte seite der thermique chaleur densité moyenne capteur sonde côté de du d l la "
            + "termico calore densità media sensore sonda lato di del dell della térmico calor densidad promedio"),
        (Sense.Other, "min max std sd dev stdev diff difference delta dt dew dewpoint rh humidity logger panel battery cpu setpoint set flag alarm "
            + "status error uncertainty total sum cumulative time date water supply return wet globe rate "
            + "taupunkt feuchte feuchtigkeit differenz soll vorlauf rücklauf wasser batterie rosée humidité consigne écart eau "
            + "rugiada umidità differenza acqua batteria rocío humedad diferencia consigna agua"),
    }.SelectMany(entry => entry.Words.Split(' ').SelectMany(Spellings), (entry, word) => (word, entry.Sense)).Distinct().ToDictionary();

    [Flags]
    private enum Sense
    {
        None = 0,
        Temperature = 1,
        Flux = 2,
        Inside = 4,
        Outside = 8,
        Surface = 16,
        Air = 32,
        UsuallyAir = 64,
        Ambient = 128,
        Interface = 256,
        Sun = 512,
        Applied = 1024,
        Other = 2048,
        Unknown = 4096,
        Room = 8192,
    }

    /// <summary>The letters and digits of a heading, in lower case.</summary>
    public static string Simplify(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static bool IsRoleWord(string text) => !Read(text).HasFlag(Sense.Unknown) && text.Any(char.IsLetter);

    /// <param name="name">The heading without its unit.</param>
    public static RoleGuess? Guess(string name, Quantity? quantity)
    {
        var simple = Simplify(name);
        foreach (var role in Enum.GetValues<ChannelRole>())
        {
            if (simple.Equals(role.ToString(), StringComparison.OrdinalIgnoreCase))
                return new(role, Certain);
        }

        // A room's name means its inside only where no side is named: sensor.bedroom_outside_wall_temperature.
        var sense = Read(name);
        if (sense.HasFlag(Sense.Room) && !sense.HasFlag(Sense.Outside))
            sense |= Sense.Inside | Sense.UsuallyAir;

        // Aussenluft and "inside surface" are temperatures without saying so.
        if (quantity is null && (sense & (Sense.Flux | Sense.Sun | Sense.Unknown)) == 0 && (sense & (Sense.Air | Sense.Surface)) != 0 && simple.Length > 5)
            sense |= Sense.Temperature;
        if ((sense & (Sense.Temperature | Sense.Flux)) == 0)
            sense |= quantity switch { Quantity.Temperature => Sense.Temperature, Quantity.HeatFlux when !sense.HasFlag(Sense.Unknown) => Sense.Flux, _ => Sense.None };
        if (sense.HasFlag(Sense.Other) || sense.HasFlag(Sense.Inside | Sense.Outside) || sense.HasFlag(Sense.Temperature | Sense.Flux))
            return null;
        var rank = sense.HasFlag(Sense.Unknown) ? 1 : 2;
        return sense.HasFlag(Sense.Temperature) ? GuessTemperature(sense, rank) : GuessFlux(sense, rank);
    }

    private static RoleGuess? GuessFlux(Sense sense, int rank) =>
        sense.HasFlag(Sense.Sun) ? new(ChannelRole.SolarIrradiance, rank)
        : !sense.HasFlag(Sense.Flux) || sense.HasFlag(Sense.Interface) ? null
        : sense.HasFlag(Sense.Applied) ? new(ChannelRole.AppliedHeatFlux, rank)
        : sense.HasFlag(Sense.Outside) ? new(ChannelRole.ExteriorHeatFlux, rank)
        : new(ChannelRole.InteriorHeatFlux, sense.HasFlag(Sense.Inside) ? rank : 0);

    private static RoleGuess? GuessTemperature(Sense sense, int rank)
    {
        if ((sense & (Sense.Sun | Sense.Applied)) != 0 || sense.HasFlag(Sense.Air | Sense.Surface))
            return null;
        if ((sense & (Sense.Inside | Sense.Outside)) == 0)
            return sense.HasFlag(Sense.Interface) ? new(ChannelRole.InterfaceTemperature, rank) : sense.HasFlag(Sense.Ambient) ? new(ChannelRole.ExteriorAirTemperature, 0) : null;
        var (surface, air) = sense.HasFlag(Sense.Inside)
            ? (ChannelRole.InteriorSurfaceTemperature, ChannelRole.InteriorAirTemperature)
            : (ChannelRole.ExteriorSurfaceTemperature, ChannelRole.ExteriorAirTemperature);
        return sense.HasFlag(Sense.Surface) ? new(surface, rank) : (sense & (Sense.Air | Sense.UsuallyAir)) != 0 ? new(air, rank) : new(surface, rank, air);
    }

    private static Sense Read(string text)
    {
        var sense = Sense.None;
        foreach (var word in Word().Matches(Lost().Replace(text, "")).Select(match => Unaccented(match.Value.ToLowerInvariant())))
        {
            // Symbols are also written as one word: Tsi, qout.
            sense |= Words.TryGetValue(word, out var known) ? known
                : word[0] is 't' or 'q' && Words.TryGetValue(word[1..], out known) ? known | Words[word[..1]]
                : ReadCompound(word) ?? Sense.Unknown;
        }

        return sense;
    }

    // Aussen-wand-temperatur. Short parts would find words in anything.
    private static Sense? ReadCompound(string word)
    {
        const int shortestPart = 4, longestWord = 48;
        if (Words.TryGetValue(word, out var whole))
            return whole;
        for (var split = word.Length - shortestPart; split >= shortestPart && word.Length <= longestWord; split--)
        {
            if (Words.TryGetValue(word[..split], out var head) && ReadCompound(word[split..]) is { } tail)
                return head | tail;
        }

        return null;
    }

    // An accented letter may be written plain, written out (ae), or lost.
    private static string[] Spellings(string word) =>
    [
        Unaccented(word),
        Unaccented(word.Replace("ä", "ae").Replace("ü", "ue")),
        string.Concat(word.Where(letter => letter is < '\u0080' or > '\u00FF')),
    ];

    private static string Unaccented(string word)
    {
        const string accented = "àáâäèéêëìíîïòóôöùúûüñç", plain = "aaaaeeeeiiiioooouuuunc";
        var letters = new StringBuilder(word).Replace("ß", "ss");
        foreach (var (from, to) in accented.Zip(plain))
            letters.Replace(from, to);
        return letters.ToString();
    }

    // Combining accents, and what a wrong code page leaves of an accented letter.
    [GeneratedRegex(@"[\p{Mn}?\uFFFD]|\u00C3[^\x00-\x7F]")]
    private static partial Regex Lost();

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();
}
