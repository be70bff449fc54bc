namespace Wallflux.Infrastructure.Importing.Text;

/// <summary>Streams text with line feeds for all line ends and without padding characters, and enforces the limit on a line's length.</summary>
/// <param name="collapseBlanks">Makes one space of each run of blanks within a line, for tables aligned with spaces.</param>
internal sealed class TidyTextReader(TextReader source, bool collapseBlanks) : TextReader
{
    private const char DosEndOfFile = '\u001A';
    private char lastRead;
    private char lastWritten = '\n';
    private int lineLength;

    /// <summary>Whether the text read so far stops in the middle of a line.</summary>
    public bool EndsMidLine => lastWritten != '\n';

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var written = 0;
        while (written < buffer.Length && source.Read(buffer[written..]) is > 0 and var read)
            written += Tidy(buffer.Slice(written, read));
        return written;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            source.Dispose();
        base.Dispose(disposing);
    }

    private int Tidy(Span<char> text)
    {
        var written = 0;
        foreach (var character in text)
        {
            var endsCrLf = character == '\n' && lastRead == '\r';
            lastRead = character;
            if (endsCrLf || character is '\0' or '\uFEFF' or DosEndOfFile)
                continue;
            var tidy = character == '\r' ? '\n' : collapseBlanks && character == '\t' ? ' ' : character;
            lineLength = tidy == '\n' ? 0 : lineLength + 1;
            if (lineLength > ImportLimits.MaxLineLength)
                throw ImportLimits.Exceeded("lineTooLong", "A line's length", ImportLimits.MaxLineLength, "Send a table with one row of readings per line.");
            if (!(collapseBlanks && tidy == ' ' && lastWritten is ' ' or '\n'))
                text[written++] = lastWritten = tidy;
        }

        return written;
    }
}
