using System.Text;

namespace Wallflux.Infrastructure.Persistence;

public static class StoredText
{
    /// <summary>One line that a text column accepts: control characters become spaces, and broken surrogates U+FFFD.</summary>
    public static string Clean(string text, int maxCharacters = int.MaxValue) =>
        string.Concat(text.EnumerateRunes().Take(maxCharacters).Select(rune => Rune.IsControl(rune) ? new Rune(' ') : rune)).Trim();
}
