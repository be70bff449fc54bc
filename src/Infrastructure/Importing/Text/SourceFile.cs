using System.Text;
using System.Text.Unicode;

namespace Wallflux.Infrastructure.Importing.Text;

/// <summary>A file's bytes, decoded on demand so that a reader of a binary format can claim them first.</summary>
internal sealed class SourceFile(byte[] bytes)
{
    private const int HeadLength = 4 * ImportLimits.MaxLineLength;

    public byte[] Bytes => bytes;

    public Encoding Encoding => field ??= DetectEncoding(bytes);

    /// <summary>The first whole lines of the text, each ending in a line feed.</summary>
    public string Head => field ??= ReadHead();

    /// <summary>Enough of the head to hold a vendor's signature.</summary>
    public ReadOnlySpan<char> Opening => Head.AsSpan(0, Math.Min(Head.Length, 4096));

    /// <summary>The whole text, without its byte-order mark.</summary>
    public TextReader OpenText()
    {
        var mark = bytes.AsSpan().StartsWith(Encoding.Preamble) ? Encoding.Preamble.Length : 0;
        return new StreamReader(new MemoryStream(bytes, mark, bytes.Length - mark), Encoding, false, 1 << 16);
    }

    private string ReadHead()
    {
        using var text = OpenText();
        var buffer = new char[HeadLength];
        var length = text.ReadBlock(buffer);
        var head = new string(buffer, 0, length).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        return length == HeadLength && head.LastIndexOf('\n') is > 0 and var end ? head[..(end + 1)] : head;
    }

    private static Encoding DetectEncoding(ReadOnlySpan<byte> content)
    {
        Encoding[] marked = [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode];
        foreach (var encoding in marked)
        {
            if (content.StartsWith(encoding.Preamble))
                return encoding;
        }

        // Digits and separators in UTF-16 have a zero in every second byte.
        var start = content[..Math.Min(content.Length, 4096)];
        Span<int> zeros = [0, 0];
        for (var i = 0; i < start.Length; i++)
            zeros[i % 2] += start[i] == 0 ? 1 : 0;
        if (Math.Abs(zeros[0] - zeros[1]) > start.Length / 4)
            return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;

        // A cut may have split the last character.
        var whole = content[..(content.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)];
        return Utf8.IsValid(whole) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(LegacyCodePage(start))!;
    }

    // The degree sign is the one character outside ASCII that changes a reading, and it tells the code pages apart.
    private static int LegacyCodePage(ReadOnlySpan<byte> start)
    {
        (byte[] Degree, int CodePage)[] signs = [([0xB0], 1252), ([0x81, 0x8B], 932), ([0xF8], 850), ([0xA1], 10000)];
        foreach (var (degree, codePage) in signs)
        {
            if (start.IndexOf([.. degree, (byte)'C']) >= 0 || start.IndexOf([.. degree, (byte)'F']) >= 0)
                return codePage;
        }

        return 1252;
    }
}
