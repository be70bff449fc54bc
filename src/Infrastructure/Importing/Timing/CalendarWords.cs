namespace Wallflux.Infrastructure.Importing.Timing;

/// <summary>The words in dates: months in English, German, French, Italian and Spanish, and words that say nothing more.</summary>
internal static class CalendarWords
{
    private static readonly string[][] Months =
    [
        ["january", "januar", "jänner", "janvier", "gennaio", "enero"],
        ["february", "februar", "février", "fevrier", "febbraio", "febrero"],
        ["march", "märz", "mrz", "mars", "marzo"],
        ["april", "avril", "aprile", "abril"],
        ["mai", "maggio", "mayo"],
        ["june", "juni", "juin", "giugno", "junio"],
        ["july", "juli", "juillet", "luglio", "julio"],
        ["august", "août", "aout", "agosto"],
        ["september", "septembre", "settembre", "septiembre"],
        ["october", "oktober", "octobre", "ottobre", "octubre"],
        ["november", "novembre", "noviembre"],
        ["december", "dezember", "décembre", "decembre", "dicembre", "diciembre"],
    ];

    private static readonly string[] Weekdays = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

    public static int? Month(ReadOnlySpan<char> word)
    {
        for (var month = 0; month < Months.Length; month++)
        {
            if (Abbreviates(word, Months[month]))
                return month + 1;
        }

        return null;
    }

    /// <summary>AM and PM in Czech, German, Swedish, Greek, Japanese, Chinese and Korean; null for any other word.</summary>
    public static bool? IsAfternoon(ReadOnlySpan<char> word) => word switch
    {
        "dop" or "vorm" or "fm" or "πμ" or "午前" or "上午" or "오전" => false,
        "odp" or "nachm" or "em" or "μμ" or "午後" or "下午" or "오후" => true,
        _ => null,
    };

    public static bool IsFiller(ReadOnlySpan<char> word) => word is "st" or "nd" or "rd" or "th" or "at" or "de" or "Uhr" || Abbreviates(word, Weekdays);

    private static bool Abbreviates(ReadOnlySpan<char> word, string[] names)
    {
        foreach (var name in names)
        {
            if (word.Length >= 3 && name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }
}
